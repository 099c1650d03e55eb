/// Checks of the user's arguments. A message reads "argument: expected this, got that".
#pragma once

#include <fmt/core.h>

#include <pickscope/error.hpp>
#include <string>
#include <vector>

#include "geometry/bits.hpp"
#include "scene/state.hpp"

namespace pickscope::scene {

[[noreturn]] void fail(ErrorCode code, fmt::string_view format, fmt::format_args arguments);

template <class... Arguments>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<const Arguments&...> format, const Arguments&... arguments) {
    fail(code, fmt::string_view(format), fmt::format_args(fmt::make_format_args(arguments...)));
}

/// Throws `ErrorCode::invalid_argument`.
template <class... Arguments>
[[noreturn]] void reject(fmt::format_string<const Arguments&...> format, const Arguments&... arguments) {
    fail<Arguments...>(ErrorCode::invalid_argument, format, arguments...);
}

/// Rejects a name that is not one of `names`, and lists the first of them. `what` is such as "structure".
[[noreturn]] void reject_name(std::string_view what, std::string_view name, const std::vector<std::string>& names);

/// Rejects a structure that a setting does not apply to. `expected` is such as "a mesh".
[[noreturn]] void reject_kind(std::string_view setting, std::string_view expected, const StructureState& state);

void check_name(const std::string& name);
void check_positive(std::string_view argument, std::optional<double> value);
void check_not_negative(std::string_view argument, double value);
void check_share(std::string_view argument, double value);
void check_finite(std::string_view argument, const glm::dvec3& value);
void check_color(std::string_view argument, const Color& color);
void check_image(std::string_view argument, const Image& image);

/// An array with no rows passes, whatever its columns.
void check_columns(std::string_view argument, const Array& array, std::size_t least, std::size_t most);

/// `each` is what one row stands for, such as "vertex".
void check_rows(std::string_view argument, const Array& array, std::size_t rows, std::string_view each);

/// The element must be of a kind that the structure has.
void check_element(std::string_view argument, const StructureState& state, Element element);
std::uint32_t checked_index(const StructureState& state, Element element, std::int64_t index);
const Instance& checked_instance(const StructureState& state, int number);

glm::dmat4 checked_transform(std::string_view argument, const Mat4& transform);
Shared<geometry::Positions> checked_positions(std::string_view argument, const Array& positions);

/// All the numbers of an array, each a whole one below `count`, the number of `each` there are.
geometry::Indices checked_indices(std::string_view argument, const Array& indices, std::size_t count,
                                  std::string_view each);

/// A set of the `count` elements named `each`, given as indices or as a boolean mask.
geometry::Bits checked_subset(std::string_view argument, const Array& subset, std::size_t count, std::string_view each);

/// Refuses a mask where the order of indices counts, as in a face. The checks of indices above call it.
void check_not_boolean(std::string_view argument, const Array& indices);

geometry::Polygons checked_polygons(const Faces& faces, std::size_t vertex_count);

}  // namespace pickscope::scene

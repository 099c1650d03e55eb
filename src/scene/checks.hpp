/// Checks of arguments against a structure, and checked copies of arrays. The general checks are in base/checks.hpp.
#pragma once

#include "base/bits.hpp"
#include "base/checks.hpp"
#include "scene/state.hpp"

namespace pickscope::scene {

using base::check_color;
using base::check_columns;
using base::check_image;
using base::check_name;
using base::check_not_boolean;
using base::check_not_negative;
using base::check_positive;
using base::check_rows;
using base::check_share;
using base::fail;
using base::reject;
using base::reject_name;

/// Rejects a structure that a setting does not apply to. `expected` is such as "a mesh".
[[noreturn]] void reject_kind(std::string_view setting, std::string_view expected, const StructureState& state);

void check_finite(std::string_view argument, const glm::dvec3& value);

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
base::Bits checked_subset(std::string_view argument, const Array& subset, std::size_t count, std::string_view each);

geometry::Polygons checked_polygons(const Faces& faces, std::size_t vertex_count);

}  // namespace pickscope::scene

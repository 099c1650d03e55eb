/// A solver's named data, and how it becomes quantities.
#pragma once

#include <array>
#include <pickscope/structure.hpp>
#include <span>

#include "io/reading/values.hpp"

namespace pickscope::io {

/// The most quantities that one file's fields make on a structure.
inline constexpr std::size_t max_fields = 2000;

/// Named data with a row for each point, or for each of the file's elements.
struct Field {
    enum class Use : std::uint8_t { plain, category, color, uv };

    std::string name;
    std::size_t columns = 1;
    Values values;
    Use use = Use::plain;
    double full_color = 1;
    bool active = false;                             ///< The first such scalar or colour is shown.
    std::vector<std::string> column_names;           ///< May be empty.
    std::array<std::vector<std::string>, 4> labels;  ///< Of a category, for the elements of each dimension.
    std::vector<Color> colormap;                     ///< May be empty.

    [[nodiscard]] bool is_color() const { return use == Use::color && (columns == 3 || columns == 4); }
};

/// Adds a field for every element of a kind. One column makes a scalar, two or three a vector, more a scalar each.
void add_fields(Source& source, Structure& structure, Element on, std::span<const Field> fields);

/// The name of a field at a step in time. Step 0 has the field's own.
std::string step_name(const std::string& name, std::int64_t step);

}  // namespace pickscope::io

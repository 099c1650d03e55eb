/// What the first rows of a text table tell about all of it.
#pragma once

#include <string>

#include "io/formats/table/cells.hpp"
#include "io/reading/source.hpp"

namespace pickscope::io::table {

enum class Role : std::uint8_t { x, y, z, number, text, skipped };

struct Field {
    std::string name;  ///< Empty if neither a header nor the options give one.
    Role role = Role::number;
};

struct Layout {
    char delimiter = ' ';
    Spelling spelling;
    std::vector<Field> fields;
    Cells header;                      ///< Empty if there is none.
    std::size_t start = 0;             ///< The offset of the first row of data in the text.
    std::size_t row_size = 1;          ///< The mean size of the first rows, in bytes.
    std::optional<std::size_t> count;  ///< What a count line before them states.
};

/// Throws `ErrorCode::invalid_argument` if the options could suit no table.
void check_options(const TableOptions& options);

/// Whether the text starts like rows of three or more numbers, or has a header that names coordinates.
bool looks_like_table(Source& source);

/// Where the table is ambiguous, it fails or warns with the option that settles it.
Layout find_layout(Source& source);

}  // namespace pickscope::io::table

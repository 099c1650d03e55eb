/// The rows and cells of a text table.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace pickscope::io::table {

inline constexpr std::size_t max_columns = 1024;

/// Cells without the blanks and quotes around them.
using Cells = std::vector<std::string_view>;

struct Row {
    Cells cells;              ///< One more than `max_columns` at most.
    bool is_comment = false;  ///< It starts with `#`, `//` or `%`, which its first cell leaves out.

    /// The number of cells up to the last that is not empty.
    [[nodiscard]] std::size_t filled() const;

    /// The whole number that is all it holds, if so.
    [[nodiscard]] std::optional<std::size_t> count() const;
};

/// Removes a line and its end from the start of a text.
void skip_line(std::string_view& text);

/// Removes a row from the start of a text. The delimiter ' ' stands for any run of blanks.
void take_row(std::string_view& text, char delimiter, Row& row);

/// How a table writes its numbers.
struct Spelling {
    char decimal = '.';
    bool grouped = false;  ///< The other of point and comma may stand between thousands, as a space always may.
};

std::optional<double> cell_number(std::string_view cell, Spelling spelling);

/// A number's text without the marks between its thousands.
std::string without_groups(std::string_view cell, Spelling spelling);

/// Whether a cell is empty, or says so as `NA` or `null` does.
bool is_missing(std::string_view cell);

}  // namespace pickscope::io::table

/// The first rows of a text table, and the delimiter that suits them.
#pragma once

#include "io/formats/table/cells.hpp"
#include "io/reading/source.hpp"

namespace pickscope::io::table {

/// On a tie the earlier one wins: blanks may stand around the others, and a comma may be a decimal mark.
inline constexpr std::string_view delimiters = ";\t,| ";
inline constexpr std::size_t sampled_rows = 500;

/// The columns of x, y and, if there is one, z. Empty unless the names have both of the first two.
std::vector<std::size_t> find_axes(const Cells& names);

/// Whether a cell is a number with either decimal mark.
bool is_number(std::string_view cell);

struct SampledRow : Row {
    Place place;
    std::size_t numbers = 0;
    std::size_t texts = 0;
    bool names_axes = false;

    [[nodiscard]] bool has_numbers() const { return !is_comment && numbers >= 2; }
};

/// The first rows, split at one delimiter.
struct FirstRows {
    char delimiter = ' ';
    std::vector<SampledRow> rows;
    std::size_t width = 0;  ///< The usual number of cells in a row of numbers.
    std::size_t score = 0;  ///< How well the rows of that width read as numbers.

    [[nodiscard]] bool is_usual(const SampledRow& row) const { return row.has_numbers() && row.cells.size() == width; }
};

/// The rows from the offset `start` on.
FirstRows take_sample(std::string_view text, std::size_t start, char delimiter);

/// The rows after those that the options skip, at their delimiter or else at the one that scores best.
FirstRows best_sample(Source& source);

}  // namespace pickscope::io::table

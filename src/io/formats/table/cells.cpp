#include "io/formats/table/cells.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "base/encoding.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io::table {

namespace {

constexpr std::string_view digits = "0123456789";

bool at_row_end(std::string_view text) { return text.empty() || is_line_end(text.front()); }

bool at_cell_end(std::string_view text, char delimiter) {
    return at_row_end(text) || (delimiter == ' ' ? blank_size(text) > 0 : text.front() == delimiter);
}

void skip_blanks(std::string_view& text, char delimiter) {
    while (const std::size_t size = blank_size(text)) {
        if (delimiter != ' ' && text.front() == delimiter) return;
        text.remove_prefix(size);
    }
}

/// A cell in quotes may hold delimiters, line ends and doubled quotes. Any other quote is a character like the rest.
std::optional<std::string_view> take_quoted(std::string_view& text, char delimiter) {
    if (!text.starts_with('"')) return {};
    std::size_t close = text.find('"', 1);
    while (close != std::string_view::npos && text.substr(close + 1).starts_with('"'))
        close = text.find('"', close + 2);
    if (close == std::string_view::npos) return {};

    std::string_view after = text.substr(close + 1);
    if (delimiter != ' ') skip_blanks(after, delimiter);
    if (!at_cell_end(after, delimiter)) return {};
    const std::string_view cell = trim(text.substr(1, close - 1));
    text = after;
    return cell;
}

std::string_view take_bare(std::string_view& text, char delimiter) {
    const char* first = text.data();
    const char* last = first;
    while (!at_cell_end(text, delimiter)) {
        const std::size_t blank = blank_size(text);
        text.remove_prefix(std::max<std::size_t>(blank, 1));
        if (blank == 0) last = text.data();
    }
    return {first, last};
}

/// A number such as 1,234,567.8 without its group marks. Empty if they do not stand before each three digits.
std::string ungrouped(std::string_view cell, std::string_view mark) {
    const std::size_t sign = cell.find_first_of("+-") == 0 ? 1 : 0;
    const std::size_t lead = cell.find_first_not_of(digits, sign);
    if (lead == sign || lead > sign + 3 || cell[sign] == '0' || !cell.substr(lead).starts_with(mark)) return {};
    std::string plain(cell.substr(0, lead));
    for (cell.remove_prefix(lead); cell.starts_with(mark); cell.remove_prefix(3)) {
        cell.remove_prefix(mark.size());
        if (std::min(cell.find_first_not_of(digits), cell.size()) != 3) return {};
        plain += cell.substr(0, 3);
    }
    return plain += cell;
}

/// What a spreadsheet writes where a formula failed.
bool starts_with_error(std::string_view text) {
    constexpr std::array<std::string_view, 7> errors{"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                                     "#NUM!", "#NAME?",  "#NULL!"};
    return std::ranges::any_of(errors, [&](std::string_view error) { return text.starts_with(error); });
}

}  // namespace

std::size_t Row::filled() const {
    std::size_t size = cells.size();
    while (size > 0 && cells[size - 1].empty()) --size;
    return size;
}

std::optional<std::size_t> Row::count() const {
    if (is_comment || filled() != 1 || cells[0].find_first_not_of(digits) != std::string_view::npos) return {};
    return static_cast<std::size_t>(std::min(parse_number(cells[0]).value_or(0), 1e18));
}

void skip_line(std::string_view& text) {
    while (!at_row_end(text)) text.remove_prefix(1);
    if (!text.empty()) text.remove_prefix(text.starts_with("\r\n") ? 2 : 1);
}

void take_row(std::string_view& text, char delimiter, Row& row) {
    row.cells.clear();
    skip_blanks(text, delimiter);
    row.is_comment =
        text.starts_with("//") || text.starts_with('%') || (text.starts_with('#') && !starts_with_error(text));
    if (row.is_comment) text.remove_prefix(std::min(text.find_first_not_of("/%#"), text.size()));

    for (;;) {
        skip_blanks(text, delimiter);
        if (delimiter == ' ' && (at_row_end(text) || text.starts_with("# "))) break;
        const std::optional<std::string_view> quoted = take_quoted(text, delimiter);
        const std::string_view cell = quoted ? *quoted : take_bare(text, delimiter);
        if (row.cells.size() <= max_columns) {
            row.cells.push_back(cell);
        } else if (!cell.empty()) {
            row.cells.back() = cell;
        }
        if (at_row_end(text)) break;
        if (delimiter != ' ') text.remove_prefix(1);
    }
    skip_line(text);
}

std::optional<double> cell_number(std::string_view cell, Spelling spelling) {
    if (const auto value = parse_number(cell, spelling.decimal)) return value;
    return parse_number(without_groups(cell, spelling), spelling.decimal);
}

std::string without_groups(std::string_view cell, Spelling spelling) {
    const char* other = !spelling.grouped ? " " : spelling.decimal == '.' ? "," : ".";
    for (const char* mark : {other, " ", "\u00A0", "\u202F", "'"}) {
        if (std::string plain = ungrouped(cell, mark); !plain.empty()) return plain;
    }
    return std::string(cell);
}

bool is_missing(std::string_view cell) {
    constexpr std::array<std::string_view, 6> words{"", "na", "n/a", "null", "none", "-"};
    return starts_with_error(cell) ||
           std::ranges::any_of(words, [&](std::string_view word) { return base::equal_ignoring_case(cell, word); });
}

}  // namespace pickscope::io::table

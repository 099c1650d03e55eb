#include "io/formats/table/layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/encoding.hpp"
#include "io/formats/table/sample.hpp"

namespace pickscope::io::table {

namespace {

bool is_unit(std::string_view word) { return word.find_first_of("([") == 0; }

bool is_text(std::string_view cell) { return !is_missing(cell) && !is_number(cell); }

class Finder {
public:
    explicit Finder(Source& source) : source_(source), options_(source.table_options), sample_(best_sample(source)) {}

    Layout find() {
        if (sample_.score == 0) {
            source_.fail(
                fmt::format("none of its first {} rows holds two or more numbers; if it is a table, the option "
                            "'delimiter' says what separates them, and 'skip' how many lines come first",
                            sampled_rows));
        }
        layout_.delimiter = sample_.delimiter;
        find_kinds();
        find_start();
        find_header();
        find_spelling();
        find_roles();
        return std::move(layout_);
    }

private:
    [[noreturn]] void fail(std::string_view cause) const { source_.fail(cause, sample_.rows[first_].place); }

    /// A column is text if most of its cells are.
    void find_kinds() {
        std::vector<std::size_t> texts(sample_.width);
        numbers_.resize(sample_.width);
        std::size_t width = 0;
        for (const SampledRow& row : sample_.rows) {
            if (row.has_numbers()) widest_ = std::max(widest_, row.cells.size());
            if (!sample_.is_usual(row)) continue;
            width = std::max(width, row.filled());
            for (std::size_t c = 0; c < row.filled(); ++c) {
                if (!is_missing(row.cells[c])) ++(is_number(row.cells[c]) ? numbers_ : texts)[c];
            }
        }
        layout_.fields.resize(width);
        for (std::size_t c = 0; c < width; ++c) {
            if (texts[c] <= numbers_[c]) continue;
            layout_.fields[c].role = Role::text;
            numbers_[c] = 0;
        }
    }

    /// A damaged first row must not pass for a title, which would renumber the rest. So data starts at the first row
    /// that starts like it, or that has numbers and follows the header.
    void find_start() {
        const std::size_t lead = std::ranges::find_if(numbers_, [](std::size_t n) { return n > 0; }) - numbers_.begin();
        bool is_past_header = false;
        const auto is_data = [&](const SampledRow& row) {
            is_past_header = is_past_header || row.names_axes;
            // Dashes under a header stand for no unit.
            if (row.is_comment || row.count() || (row.numbers == 0 && row.cells.front() == "-")) return false;
            if (row.texts == 0 || (is_past_header && row.numbers > 0)) return true;
            const bool fits = row.numbers >= 2 || (row.numbers == 1 && row.cells.size() == sample_.width);
            return fits && (lead >= row.cells.size() || !is_text(row.cells[lead]));
        };
        const std::vector<SampledRow>& rows = sample_.rows;
        first_ = std::ranges::find_if(rows, is_data) - rows.begin();
        if (first_ == rows.size())
            source_.fail("no row starts like data; the option 'skip' says how many lines come first");
        layout_.start = rows[first_].place.offset;
        layout_.row_size = (rows.back().place.offset - layout_.start) / (rows.size() - first_) + 1;
        for (std::size_t i = 0; i < first_; ++i) {
            if (const auto count = rows[i].count()) layout_.count = count;
            if (rows[i].has_numbers()) source_.warn("this line holds numbers, but is taken for a title", rows[i].place);
        }
    }

    /// A row's cells as names. Where blanks separate, a unit in brackets belongs to the name before it.
    [[nodiscard]] Row names_at(Place place, char delimiter) const {
        std::string_view text = source_.text().substr(place.offset);
        Row row;
        take_row(text, delimiter, row);
        if (delimiter == ' ' && row.cells.size() > layout_.fields.size()) std::erase_if(row.cells, is_unit);
        return row;
    }

    [[nodiscard]] bool fits(const Row& names) const {
        return names.cells.size() >= layout_.fields.size() && names.filled() <= widest_;
    }

    /// The last line before the data that names x and y, which may have a delimiter of its own.
    void find_header() {
        std::optional<std::pair<Place, std::size_t>> misfit;
        for (std::size_t i = first_; i-- > 0;) {
            const Place place = sample_.rows[i].place;
            for (const char delimiter : layout_.delimiter + std::string(delimiters)) {
                Row names = names_at(place, delimiter);
                if (find_axes(names.cells).empty()) continue;
                if (fits(names)) return take_header(std::move(names));
                // Prose may mention x and y.
                if (!misfit && find_axes(names.cells)[0] <= 1) misfit = {place, names.filled()};
            }
        }
        if (misfit && options_.columns.empty()) {
            source_.fail(fmt::format("the header names {} columns, but the rows have {}; name them with the option "
                                     "'columns', or say what separates them with 'delimiter'",
                                     misfit->second, layout_.fields.size()),
                         misfit->first);
        }
        if (first_ > 0) find_foreign_header(sample_.rows[first_ - 1]);
    }

    /// A line with a word for each column, but no x and y.
    void find_foreign_header(const SampledRow& row) {
        if (row.is_comment || row.numbers > 0 || row.texts < 2 || row.filled() != layout_.fields.size()) return;
        if (!options_.columns.empty()) return take_header(row);
        const std::string_view advice = "name the columns with the option 'columns', such as x,y,z";
        if (layout_.delimiter != ' ') {
            source_.fail(fmt::format("the header does not say which columns are x and y; {}", advice), row.place);
        }
        source_.warn(fmt::format("this line names no x and y, and is taken for a title; if it is a header, {}", advice),
                     row.place);
    }

    void take_header(Row names) {
        layout_.fields.resize(std::max(layout_.fields.size(), names.filled()));
        for (std::size_t c = 0; c < layout_.fields.size(); ++c)
            layout_.fields[c].name = source_.decode_name(names.cells[c]);
        layout_.header = std::move(names.cells);
    }

    /// The cells that tell how numbers are written.
    struct Marks {
        std::string_view point;          ///< A cell with a decimal point.
        std::string_view comma;          ///< One with a decimal comma.
        bool could_be_thousands = true;  ///< Whether all of those are like 1,234.
        std::optional<char> beside_groups;

        void add(std::string_view cell) {
            const bool with_point = cell_number(cell, {'.'}).has_value();
            const bool with_comma = cell_number(cell, {','}).has_value();
            if (with_point != with_comma) (with_point ? point : comma) = cell;
            if (with_comma && !with_point && !cell_number(cell, {'.', true})) could_be_thousands = false;
            if (with_point || with_comma || !is_number(cell)) return;
            beside_groups = cell_number(cell, {'.', true}) ? '.' : ',';
        }
    };

    void find_spelling() {
        Marks marks;
        for (std::size_t i = first_; i < sample_.rows.size(); ++i) {
            const SampledRow& row = sample_.rows[i];
            for (std::size_t c = 0; c < std::min(row.cells.size(), numbers_.size()) && !row.is_comment; ++c) {
                if (numbers_[c] > 0) marks.add(row.cells[c]);
            }
        }
        const bool has_marks = !marks.point.empty() || !marks.comma.empty() || marks.beside_groups;
        if (layout_.delimiter == ',' && !has_marks) check_for_split_numbers();

        if (const std::optional<char> decimal = options_.decimal ? options_.decimal : marks.beside_groups) {
            layout_.spelling = {.decimal = *decimal, .grouped = true};
        } else if (!marks.comma.empty()) {
            check_decimal_commas(marks);
            layout_.spelling.decimal = ',';
        } else if (!has_marks && layout_.delimiter != ',') {
            const std::string_view data = source_.text().substr(layout_.start);
            if (data.find('.') == std::string_view::npos) layout_.spelling.decimal = ',';
        }
    }

    void check_decimal_commas(const Marks& marks) const {
        const std::string_view advice = "the option 'decimal' says which of '.' and ',' is the decimal mark";
        if (!marks.point.empty()) {
            fail(fmt::format("the table has both {} and {}; {}", base::excerpt(marks.point), base::excerpt(marks.comma),
                             advice));
        }
        if (!marks.could_be_thousands || layout_.delimiter == ';') return;
        const std::string doubt =
            fmt::format("the comma in {} could mark decimals or thousands", base::excerpt(marks.comma));
        if (layout_.delimiter == ',') fail(fmt::format("{}; {}", doubt, advice));
        source_.warn(fmt::format("{}, and is read as decimals; {}", doubt, advice), sample_.rows[first_].place);
    }

    /// A program that follows the locale may write 1.05 and 2.5 as `1,05,2,5` or `1,05, 2,5`.
    void check_for_split_numbers() const {
        if (options_.decimal == '.' || (!options_.decimal && (!layout_.header.empty() || sample_.width % 2 != 0)))
            return;
        const auto has_fraction = [](const SampledRow& row) {
            const Cells& cells = row.cells;
            const auto is_glued = [&](std::size_t c) {
                return cells[c].data() == cells[c - 1].data() + cells[c - 1].size() + 1;
            };
            for (std::size_t c = 1; c < cells.size(); c += 2) {
                if (cells[c].size() > 1 && cells[c].starts_with('0') && is_glued(c)) return true;
            }
            return cells.size() >= 4 && is_glued(1) && !is_glued(2) && is_glued(3);
        };
        const auto is_suspect = [&](const SampledRow& row) { return sample_.is_usual(row) && has_fraction(row); };
        if (!options_.decimal && std::ranges::none_of(sample_.rows, is_suspect)) return;
        fail(
            "commas seem to separate both the cells and the decimals; save the table with semicolons, or if its "
            "numbers are whole, set the option 'decimal' to '.'");
    }

    void find_roles() {
        std::vector<Field>& fields = layout_.fields;
        if (fields.size() > max_columns) {
            source_.fail(fmt::format("there are more than {} columns", max_columns), sample_.rows[first_].place,
                         ErrorCode::limit);
        }
        if (options_.columns.size() > std::max(fields.size(), sample_.width)) {
            fail(fmt::format("the option 'columns' has {} names, but the rows have {} cells", options_.columns.size(),
                             fields.size()));
        }
        fields.resize(std::max(fields.size(), options_.columns.size()));
        for (std::size_t c = 0; c < options_.columns.size(); ++c) {
            fields[c].name = base::printable(options_.columns[c]);
            if (fields[c].name.empty() || fields[c].name == "_") fields[c].role = Role::skipped;
        }

        const Cells names =
            options_.columns.empty() ? layout_.header : Cells(options_.columns.begin(), options_.columns.end());
        const std::vector<std::size_t> axes = names.empty() ? first_three_numbers() : find_axes(names);
        for (std::size_t k = 0; k < axes.size(); ++k) fields[axes[k]].role = static_cast<Role>(k);
        if (axes.size() == 2 && fields.size() > 2 && options_.columns.empty()) {
            source_.warn("the header names no z, so the points lie in a plane; the option 'columns' can name one");
        }
    }

    [[nodiscard]] std::vector<std::size_t> first_three_numbers() const {
        std::vector<std::size_t> axes;
        for (std::size_t c = 0; c < layout_.fields.size() && axes.size() < 3; ++c) {
            if (numbers_[c] > 0) axes.push_back(c);
            if (layout_.fields[c].role == Role::text && !axes.empty()) break;
        }
        if (axes.size() == 3) return axes;
        fail(
            "there is no header, and the rows do not start with three numbers; name the columns with the option "
            "'columns', such as x,y");
    }

    Source& source_;
    const TableOptions& options_;
    const FirstRows sample_;
    std::vector<std::size_t> numbers_;  ///< For each column, the sampled cells with a number; 0 if it is text.
    std::size_t widest_ = 0;            ///< The most cells in a sampled row of numbers.
    std::size_t first_ = 0;             ///< The first sampled row of data.
    Layout layout_;
};

}  // namespace

void check_options(const TableOptions& options) {
    const auto reject = [](std::string_view option, std::string_view expected, std::string_view got) {
        throw Error(ErrorCode::invalid_argument,
                    fmt::format("{}: expected {}, got {}", option, expected, base::excerpt(got)));
    };
    if (const char c = options.decimal.value_or('.'); c != '.' && c != ',') reject("decimal", "'.' or ','", {&c, 1});
    if (const char c = options.delimiter.value_or(' ');
        std::string_view(" \t,;|:/&!@^~*=").find(c) == std::string_view::npos) {
        reject("delimiter", "a space, a tab, or a mark such as ',', ';' or '|'", {&c, 1});
    }
    if (!options.columns.empty() && find_axes(Cells(options.columns.begin(), options.columns.end())).empty()) {
        std::string list;
        for (const std::string& name : options.columns) list += (list.empty() ? "" : ",") + name;
        reject("columns", "'x' and 'y' among them", list);
    }
}

bool looks_like_table(Source& source) {
    // Bytes that are no text have no lines, and would be split from end to end.
    const std::string_view start = source.text().substr(0, 1 << 14);
    if (start.find('\0') != std::string_view::npos) return false;
    if (!source.table_options.columns.empty()) return true;
    return std::ranges::any_of(delimiters, [&](char delimiter) {
        const FirstRows sample = take_sample(start, 0, delimiter);
        const bool has_header = sample.score > 0 && !find_axes(sample.rows.front().cells).empty();
        const auto is_plain = [&](const SampledRow& row) {
            return sample.is_usual(row) && (has_header || (row.numbers >= 3 && row.texts == 0));
        };
        const auto is_other = [&](const SampledRow& row) { return !row.is_comment && !row.count() && !is_plain(row); };
        const auto others = std::ranges::count_if(sample.rows, is_other);
        return others <= 5 && std::ranges::count_if(sample.rows, is_plain) > others;
    });
}

Layout find_layout(Source& source) { return Finder(source).find(); }

}  // namespace pickscope::io::table

/// Text tables with a point in each row: XYZ, PTS, CSV and TXT.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/table/layout.hpp"
#include "io/reading/large_integers.hpp"
#include "io/reading/memory.hpp"
#include "io/reading/records.hpp"
#include "io/reading/shapes.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

namespace table {
namespace {

using table::Role;

/// A column that is no coordinate.
struct Extra {
    std::size_t place = 0;
    std::string name;
    std::vector<double> values;
    LargeIntegers large;
};

/// Names the columns of a table without a header by what they hold: normals, colours and an intensity.
class Guess {
public:
    Guess(Source& source, std::vector<Extra>& extras)
        : source_(source), extension_(base::lower_case(source.path().extension().string())) {
        for (Extra& extra : extras) open_.push_back(&extra);
    }

    void name_columns() {
        if (extension_ == ".pts" && open_.size() % 3 == 1) give(0, {"intensity"});
        if (extension_ == ".xyzrgb" && open_.size() >= 3) give(0, {"red", "green", "blue"});
        if (extension_ == ".xyzn" && open_.size() >= 3) give(0, {"nx", "ny", "nz"});
        find_normal();
        if (open_.size() == 3 || open_.size() == 4) find_color();
        if (open_.size() >= 3) doubt(0, open_.size(), "have no header, and stay plain numbers");
    }

private:
    void give(std::size_t first, std::initializer_list<const char*> names) {
        for (const char* name : names) {
            open_[first]->name = name;
            open_.erase(open_.begin() + static_cast<std::ptrdiff_t>(first));
        }
    }

    void doubt(std::size_t first, std::size_t count, std::string_view what) const {
        source_.warn(fmt::format("columns {} to {} {}; the option 'columns' names them", open_[first]->place + 1,
                                 open_[first + count - 1]->place + 1, what));
    }

    [[nodiscard]] bool are_neighbours(std::size_t first) const {
        return open_[first + 2]->place == open_[first]->place + 2;
    }

    /// Whether all values in three columns, other than missing ones, pass a test.
    template <class Test>
    [[nodiscard]] bool all_three(std::size_t first, const Test& test) const {
        const auto passes = [&](double value) { return std::isnan(value) || test(value); };
        return std::all_of(&open_[first], &open_[first] + 3,
                           [&](const Extra* e) { return std::ranges::all_of(e->values, passes); });
    }

    /// Zeros are how a row says that it has no normal.
    [[nodiscard]] bool is_normal(std::size_t first) const {
        const auto &x = open_[first]->values, &y = open_[first + 1]->values, &z = open_[first + 2]->values;
        bool any = false;
        for (std::size_t i = 0; i < x.size(); ++i) {
            const double squared = x[i] * x[i] + y[i] * y[i] + z[i] * z[i];
            if (squared > 0 && std::abs(squared - 1) > 0.03) return false;
            any = any || squared > 0;
        }
        return any;
    }

    void find_normal() {
        if (open_.size() > 7) return;
        // From the end: after colours of 0 and 1, as in `1 0 0 0 0 1`, an earlier three would pass too.
        for (std::size_t end = open_.size(); end >= 3; --end) {
            const std::size_t first = end - 3;
            const bool splits_a_color = open_.size() >= 6 && first < 3 && open_.size() - end < 3;
            if (splits_a_color || !are_neighbours(first) || !is_normal(first)) continue;
            if (open_.size() < 6 && all_three(first, [](double value) { return value >= 0; })) {
                doubt(first, 3, "could be colours or normals, and are read as normals");
            }
            return give(first, {"nx", "ny", "nz"});
        }
    }

    /// Whether three columns hold colours that run to `full`. A few small whole numbers are more likely classes.
    [[nodiscard]] bool is_color(std::size_t first, double full) const {
        if (first + 3 > open_.size() || !are_neighbours(first)) return false;
        const auto is_channel = [&](double v) { return v >= 0 && v <= full && (full == 1 || v == std::trunc(v)); };
        return all_three(first, is_channel) && !all_three(first, [&](double v) { return v < full / 16; });
    }

    void find_color() {
        for (const double full : {255.0, 1.0, 65535.0}) {
            const bool early = is_color(0, full);
            const bool late = is_color(1, full);
            if (early && late && std::ranges::all_of(open_[3]->values, [&](double v) { return v == full; })) {
                return give(0, {"red", "green", "blue", "alpha"});
            }
            if (early && late) doubt(0, 4, "are read as intensity, red, green and blue, but could start with red");
            if (late) return give(0, {"intensity", "red", "green", "blue"});
            if (early) return give(0, {"red", "green", "blue"});
        }
    }

    Source& source_;
    std::string extension_;
    std::vector<Extra*> open_;  ///< Those with no name yet.
};

class Reader {
public:
    explicit Reader(Source& source)
        : source_(source),
          layout_(table::find_layout(source)),
          rest_(source.text().substr(layout_.start)),
          values_(layout_.fields.size() + 1),
          words_(layout_.fields.size()) {
        axes_.fill(layout_.fields.size());  // The spare value, which stays 0.
        for (std::size_t c = 0; c < layout_.fields.size(); ++c) {
            const auto& [name, role] = layout_.fields[c];
            if (role <= Role::z) axes_[static_cast<std::size_t>(role)] = c;
            if (role == Role::number) extras_.push_back({.place = c, .name = name});
            if (role == Role::text) labels_[c];
        }
        // The first rows may be the shortest, so allow for no more than the text could hold.
        const std::size_t rows = rest_.size() / std::max(layout_.row_size, 2 * layout_.fields.size());
        reserve_large(positions_, 3 * (rows + rows / 8));
        for (Extra& extra : extras_) reserve_large(extra.values, rows + rows / 8);
    }

    void read() {
        const bool may_be_plain = labels_.empty() && layout_.spelling.decimal != layout_.delimiter;
        for (std::size_t next_report = 0; !rest_.empty();) {
            place_.offset = source_.text().size() - rest_.size();
            if (place_.offset >= next_report) next_report = source_.report(place_);
            if ((may_be_plain && take_plain_row()) || take_any_row()) keep_row();
        }
        if (footer_) source_.warn("the lines from here on hold no numbers, and are ignored", footer_);
        end_block();
    }

    void build(Scene& scene) {
        const bool is_bare = layout_.header.empty() && source_.table_options.columns.empty();
        std::erase_if(extras_, [](const Extra& extra) {
            return extra.name.empty() && std::ranges::all_of(extra.values, [](double v) { return std::isnan(v); });
        });
        if (is_bare && !extras_.empty()) warn_of_point_numbers();
        if (is_bare) Guess(source_, extras_).name_columns();

        Structure cloud = add_shapes(source_, scene, hand_over(std::move(positions_), 3)).main;
        Records records{.count = count_};
        for (const Extra& extra : extras_) {
            const std::string name = name_of(extra.place, extra.name);
            const std::optional<Values> exact = extra.large.restore(source_, name, extra.values.data(), count_);
            records.columns.push_back(exact ? Column::of(name, *exact) : Column::of(name, extra.values, 1, 0));
        }
        add_properties(cloud, std::move(records));
        for (const auto& [c, labels] : labels_)
            labels.add_to(source_, cloud, name_of(c, layout_.fields[c].name), Element::point);
        if (block_ends_.size() > 1) add_blocks(cloud);
    }

private:
    static std::string name_of(std::size_t place, const std::string& name) {
        return name.empty() ? fmt::format("column_{}", place + 1) : name;
    }

    [[noreturn]] void fail(const std::string& cause) const {
        source_.fail(count_ > 0 ? cause : cause + "; if this line is a title, the option 'skip' passes over it",
                     place_);
    }

    /// The usual row, which has only bare numbers, needs no splitting. False, with nothing taken, for any other.
    bool take_plain_row() {
        const char delimiter = layout_.delimiter;
        const char* at = rest_.data();
        const char* const end = at + rest_.size();
        const auto skip_blanks = [&] {
            while (at != end && (*at == ' ' || (*at == '\t' && delimiter != '\t'))) ++at;
        };
        skip_blanks();
        for (std::size_t c = 0;;) {
            const char* const first = at;
            const char* const stop = at = scan_number(at, end, layout_.spelling.decimal, values_[c]);
            if (at == nullptr) return false;
            words_[c] = {first, stop};
            skip_blanks();
            if (++c == layout_.fields.size()) break;
            if (delimiter == ' ' ? at == stop : at == end || *at++ != delimiter) return false;
            skip_blanks();
        }
        if (at != end && *at == delimiter) ++at;
        if (at != end && !is_line_end(*at)) return false;
        while (at != end && is_line_end(*at)) ++at;
        rest_ = {at, end};
        return true;
    }

    /// False if the row holds no point.
    bool take_any_row() {
        take_row(rest_, layout_.delimiter, row_);
        if (row_.is_comment && layout_.fields.front().role >= Role::text &&
            row_.cells.size() == layout_.fields.size()) {
            source_.warn("this line, and maybe others, could be a row whose name starts like a comment; it is skipped",
                         place_);
        }
        if (row_.is_comment || row_.filled() == 0 || row_.cells == layout_.header) return false;
        if (const auto count = row_.count(); count && layout_.count) {
            end_block();
            layout_.count = count;
            return false;
        }
        const auto is_value = [&](std::string_view cell) { return cell_number(cell, layout_.spelling).has_value(); };
        const std::string_view x = axes_[0] < row_.cells.size() ? row_.cells[axes_[0]] : "?";
        if (!table::is_missing(x) && x.find_first_of("0123456789") == std::string_view::npos &&
            std::ranges::none_of(row_.cells, is_value)) {
            footer_ = footer_.value_or(place_);
            return false;
        }
        fill_row();
        for (std::size_t c = 0; c < layout_.fields.size(); ++c) read_cell(c, row_.cells[c]);
        return true;
    }

    /// Some programs leave out the empty cells at the end of a row. Between blanks, there is no telling which are.
    void fill_row() {
        const std::size_t width = layout_.fields.size();
        const std::size_t size = row_.cells.size();
        const bool has_position = std::ranges::all_of(axes_, [&](std::size_t c) { return c < size || c == width; });
        const bool is_cut = rest_.empty() && !is_line_end(source_.text().back());
        const bool may_be_short = layout_.delimiter != ' ' && has_position && !is_cut && 4 * size >= width;
        if (row_.filled() > width || (size < width && !may_be_short)) {
            fail(fmt::format("expected {} cells like the other rows, found {}", width, size));
        }
        if (size < width)
            source_.warn("this row, and maybe others, lacks its last cells, which are taken as empty", place_);
        row_.cells.resize(width);
    }

    void read_cell(std::size_t c, std::string_view cell) {
        const auto& [name, role] = layout_.fields[c];
        if (role == Role::skipped) return;
        if (role == Role::text) return labels_[c].start(cell.empty() ? "(empty)" : unescaped(cell), count_);

        const std::optional<double> value = cell_number(cell, layout_.spelling);
        values_[c] = value.value_or(std::nan(""));
        words_[c] = cell;
        if (is_large(values_[c])) words_[c] = ungrouped_[c] = table::without_groups(cell, layout_.spelling);
        if (value || table::is_missing(cell)) return;
        const char other_mark = layout_.spelling.decimal == '.' ? ',' : '.';
        if (table::cell_number(cell, {other_mark, true}) ||
            table::cell_number(cell, {layout_.spelling.decimal, true})) {
            source_.fail(fmt::format("{} is not written like the numbers before it; the option 'decimal' says which "
                                     "of '.' and ',' is the decimal mark",
                                     base::excerpt(cell)),
                         place_);
        }
        if (role != Role::number)
            fail(fmt::format("expected a coordinate in column {}, found {}", c + 1, base::excerpt(cell)));
        source_.warn(fmt::format("the column {} has text among its numbers, which is read as NaN",
                                 base::excerpt(name_of(c, name))),
                     place_);
    }

    std::string_view unescaped(std::string_view cell) {
        if (cell.find("\"\"") == std::string_view::npos) return cell;
        std::string& text = unescaped_.emplace_back();
        for (std::size_t i = 0; i < cell.size(); i += cell.substr(i).starts_with("\"\"") ? 2 : 1) text += cell[i];
        return text;
    }

    void keep_row() {
        if (footer_) source_.fail("expected a row of numbers, found only text", footer_);
        for (const std::size_t c : axes_) positions_.push_back(values_[c]);
        for (Extra& extra : extras_) {
            extra.values.push_back(values_[extra.place]);
            if (is_large(values_[extra.place])) extra.large.note(count_, words_[extra.place]);
        }
        ++count_;
    }

    /// A PTS file may hold several scans, each after a count of its own.
    void end_block() {
        if (!layout_.count) return;
        const std::size_t rows = count_ - (block_ends_.empty() ? 0 : block_ends_.back());
        block_ends_.push_back(count_);
        if (rows == *layout_.count) return;
        const std::string cause = fmt::format("a count line states {} points, but {} follow", *layout_.count, rows);
        if (rows > *layout_.count) return source_.warn(cause + ", and all are read");
        source_.fail(cause + "; if the file is whole, the option 'skip' passes over that line", place_);
    }

    void add_blocks(Structure& cloud) const {
        std::vector<std::uint32_t> blocks;
        for (std::uint32_t block = 0; block < block_ends_.size(); ++block) blocks.resize(block_ends_[block], block);
        cloud.add_scalar(free_name(cloud, "scan", Element::point), blocks).set_scalar_type(ScalarType::categorical);
    }

    /// Surveyors put a point's number first.
    void warn_of_point_numbers() const {
        if (count_ < 3 || positions_[0] != std::trunc(positions_[0])) return;
        for (std::size_t i = 1; i < count_; ++i) {
            if (positions_[3 * i] != positions_[3 * i - 3] + 1) return;
        }
        source_.warn(
            "the first column counts up by one, and is read as x; if it numbers the points, name the columns "
            "with the option 'columns', such as id,x,y,z");
    }

    Source& source_;
    table::Layout layout_;
    std::string_view rest_;
    Place place_{.in_text = true};  ///< Of the row that is being read.
    table::Row row_;
    std::vector<double> values_;                    ///< Of that row.
    table::Cells words_;                            ///< The text of those values.
    std::map<std::size_t, std::string> ungrouped_;  ///< By column: where such a text had to be rewritten.
    std::array<std::size_t, 3> axes_{};
    std::optional<Place> footer_;

    std::size_t count_ = 0;
    std::vector<double> positions_;
    std::vector<Extra> extras_;
    std::map<std::size_t, Labels> labels_;  ///< By column.
    std::deque<std::string> unescaped_;
    std::vector<std::size_t> block_ends_;
};

Likeness recognise(Source& source) { return table::looks_like_table(source) ? Likeness::plausible : Likeness::none; }

void read(Source& source, Scene& scene) {
    Reader reader(source);
    reader.read();
    reader.build(scene);
}

}  // namespace
}  // namespace table

extern const Format table_format{.name = "table",
                                 .extensions = ".xyz .pts .csv .txt .tsv .asc .xyzn .xyzrgb",
                                 .recognise = table::recognise,
                                 .read = table::read};

}  // namespace pickscope::io

#include "io/formats/table/sample.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "base/encoding.hpp"

namespace pickscope::io::table {

namespace {

constexpr std::size_t sampled_comments = 50;

/// The letters and digits of a name in lower case, without a unit: "X (m)" and "//X" give "x".
std::string key_of(std::string_view name) {
    std::string key = base::lower_case(name.substr(0, name.find_first_of("([", 1)));
    std::erase_if(key, [](char c) { return !(c >= 'a' && c <= 'z') && !(c >= '0' && c <= '9') && (c & 0x80) == 0; });
    return key;
}

/// Counts a row's numbers and texts, and returns how well it reads as numbers.
std::size_t weigh(SampledRow& row, char delimiter) {
    std::size_t groups = 0;
    for (const std::string_view cell : row.cells) {
        if (is_missing(cell)) continue;
        // Blanks would make two numbers of `1 234,5`. Commas find such cells in `1,5 200,5`, where they are none.
        const auto spaces = static_cast<std::size_t>(std::count(cell.begin(), cell.end(), ' '));
        const bool counts = is_number(cell) && (spaces == 0 || delimiter != ',');
        ++(counts ? row.numbers : row.texts);
        if (counts && cell.find_first_of(".,") != std::string_view::npos) groups += spaces;
    }
    return row.has_numbers() ? 4 * (row.numbers + groups) - std::min<std::size_t>(row.texts, 3) : 0;
}

}  // namespace

std::vector<std::size_t> find_axes(const Cells& names) {
    static constexpr std::array<std::array<std::string_view, 3>, 16> known{{
        {"x", "y", "z"},
        {"easting", "northing", "z"},
        {"east", "north", "up"},
        {"points0", "points1", "points2"},
        {"pointx", "pointy", "pointz"},
        {"positionx", "positiony", "positionz"},
        {"posx", "posy", "posz"},
        {"coordx", "coordy", "coordz"},
        {"xcoord", "ycoord", "zcoord"},
        {"xcoordinate", "ycoordinate", "zcoordinate"},
        {"xm", "ym", "zm"},
        {"xmm", "ymm", "zmm"},
        {"e", "n", "z"},
        {"longitude", "latitude", "z"},
        {"lon", "lat", "z"},
        {"lng", "lat", "z"},
    }};
    std::vector<std::string> keys(names.size());
    std::ranges::transform(names, keys.begin(), key_of);
    const auto place = [&](std::string_view key) -> std::size_t { return std::ranges::find(keys, key) - keys.begin(); };
    for (const auto& [x, y, z] : known) {
        if (place(x) == keys.size() || place(y) == keys.size()) continue;
        for (const std::string_view up :
             std::initializer_list<std::string_view>{z, "elevation", "elev", "height", "altitude", "alt", "h"}) {
            if (place(up) < keys.size()) return {place(x), place(y), place(up)};
        }
        return {place(x), place(y)};
    }
    return {};
}

bool is_number(std::string_view cell) { return cell_number(cell, {'.', true}) || cell_number(cell, {',', true}); }

FirstRows take_sample(std::string_view text, std::size_t start, char delimiter) {
    FirstRows sample{.delimiter = delimiter};
    std::map<std::size_t, std::size_t> score_of_width;
    std::size_t comments = 0;
    std::size_t header_width = 0;
    for (std::string_view rest = text.substr(start); !rest.empty() && sample.rows.size() < sampled_rows;) {
        SampledRow row;
        row.place = {.offset = text.size() - rest.size(), .in_text = true};
        take_row(rest, delimiter, row);
        if (row.filled() == 0) continue;
        // Of a long run of comments only the last can be a header.
        comments = row.is_comment ? comments + 1 : 0;
        if (comments > sampled_comments) sample.rows.pop_back();
        const std::size_t score = weigh(row, delimiter);
        if (row.has_numbers()) score_of_width[row.cells.size()] += (row.cells.size() == header_width ? 2 : 1) * score;
        row.names_axes = !row.is_comment && row.numbers == 0 && !find_axes(row.cells).empty();
        if (row.names_axes) header_width = row.cells.size();
        sample.rows.push_back(std::move(row));
    }
    for (const auto& [width, score] : score_of_width) {
        if (score > sample.score) std::tie(sample.width, sample.score) = std::pair(width, score);
    }
    return sample;
}

FirstRows best_sample(Source& source) {
    const TableOptions& options = source.table_options;
    std::string_view rest = source.text();
    for (std::size_t line = 0; line < options.skip && !rest.empty(); ++line) skip_line(rest);
    const std::size_t start = source.text().size() - rest.size();
    if (options.delimiter) return take_sample(source.text(), start, *options.delimiter);

    FirstRows best;
    for (const char delimiter : delimiters) {
        FirstRows sample = take_sample(source.text(), start, delimiter);
        if (sample.score > best.score) best = std::move(sample);
    }
    return best;
}

}  // namespace pickscope::io::table

/// A selection as a table for spreadsheets.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <pickscope/selection.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "io/reading/text.hpp"
#include "scene/quantities/values.hpp"
#include "scene/snapshot.hpp"

namespace pickscope {

namespace io {

namespace {

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
std::string text_cell(std::string_view text) {
    std::string cell = base::printable(text);
    if (trim(cell).find_first_of("=+-@") == 0) cell.insert(0, 1, '\'');
    if (cell.find_first_of(",;\"") == std::string::npos) return cell;
    std::string quoted = "\"";
    for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

std::string number_cell(double value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

/// The table's columns: the fixed ones, then those of each quantity. Parts share the columns of one name.
class Columns {
public:
    /// The column for one of a quantity's numbers, or for its label, which the suffix tells apart.
    std::size_t find(const std::string& quantity, const std::string& suffix) {
        const auto [entry, is_new] = places_.try_emplace({quantity, suffix}, titles_.size());
        if (is_new) {
            std::string title = quantity + suffix;
            while (std::find(titles_.begin(), titles_.end(), title) != titles_.end()) title += '_';
            titles_.push_back(title);
        }
        return entry->second;
    }

    [[nodiscard]] const std::vector<std::string>& titles() const { return titles_; }

private:
    std::vector<std::string> titles_{"structure", "instance", "kind", "index", "x", "y", "z"};
    std::map<std::pair<std::string, std::string>, std::size_t> places_;
};

/// Where one quantity's values go.
struct Placement {
    std::vector<std::size_t> columns;
    std::vector<std::string> labels;
    std::size_t label_column = 0;
};

using Placements = std::map<std::string, Placement>;

Placements place_quantities(const SelectionPart& part, Columns& columns) {
    Placements placements;
    for (const auto& [name, values] : part.structure.values_of(part.kind, 0)) {
        const Quantity quantity = part.structure.quantity(name);
        const std::string_view letters = quantity.kind() == QuantityKind::color ? "rgba"
                                         : quantity.kind() == QuantityKind::uv  ? "uv"
                                                                                : "xyz";
        Placement& placement = placements[name];
        for (std::size_t k = 0; k < values.size(); ++k) {
            placement.columns.push_back(
                columns.find(name, values.size() == 1 ? "" : fmt::format("_{}", letters.at(k))));
        }
        if (quantity.kind() == QuantityKind::scalar) placement.labels = quantity.labels();
        if (!placement.labels.empty()) placement.label_column = columns.find(name, "_label");
    }
    return placements;
}

void write_row(base::OutputFile& file, const std::vector<std::string>& cells) {
    for (const std::string& cell : cells) {
        file.write(cell);
        file.write(&cell == &cells.back() ? "\n" : ",");
    }
}

void write_part(base::OutputFile& file, const SelectionPart& part, const std::vector<std::int64_t>& indices,
                const Placements& placements, std::size_t width) {
    std::vector<std::string> cells{text_cell(part.structure.name()), std::to_string(part.instance),
                                   std::string(to_string(part.kind))};
    cells.resize(width);
    const auto state = scene::state_of(part.structure);
    for (const std::int64_t index : indices) {
        cells[3] = std::to_string(index);
        const Vec3 center = part.structure.center_of(part.kind, index, part.instance);
        for (std::size_t k = 0; k < 3; ++k) cells[4 + k] = number_cell(center[k]);

        const auto integers = scene::integers_of(*state, part.kind, index);
        for (const auto& [name, values] : part.structure.values_of(part.kind, index)) {
            // Another thread may have changed the quantities since the columns were laid out.
            const auto entry = placements.find(name);
            if (entry == placements.end() || entry->second.columns.size() != values.size()) continue;
            const auto& [columns, labels, label_column] = entry->second;
            for (std::size_t k = 0; k < values.size(); ++k) cells[columns[k]] = number_cell(values[k]);
            if (integers.contains(name)) cells[columns[0]] = geometry::digits_of(integers.at(name));
            if (labels.empty()) continue;
            const bool has_label = values[0] >= 0 && values[0] < static_cast<double>(labels.size());
            cells[label_column] = has_label ? text_cell(labels[static_cast<std::size_t>(values[0])]) : "";
        }
        write_row(file, cells);
    }
}

}  // namespace

}  // namespace io

void Selection::export_csv(const std::filesystem::path& path) const {
    const Selection held = copy();
    io::Columns columns;
    std::vector<std::pair<SelectionPart, io::Placements>> tables;
    for (const SelectionPart& part : held.parts()) tables.emplace_back(part, io::place_quantities(part, columns));

    base::OutputFile file(path);
    std::vector<std::string> titles;
    for (const std::string& title : columns.titles()) titles.push_back(io::text_cell(title));
    io::write_row(file, titles);
    for (const auto& [part, placements] : tables) {
        io::write_part(file, part, held.indices(part.structure, part.kind, part.instance), placements, titles.size());
    }
    file.commit();
}

}  // namespace pickscope

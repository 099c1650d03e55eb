#include "io/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "geometry/parallel.hpp"
#include "io/encoding.hpp"
#include "io/memory.hpp"

namespace pickscope::io {

namespace {

bool fits_float(const Column& column) { return column.stored == NumberType::float32 || size_of(column.stored) <= 2; }

template <class Out>
std::vector<Out> interleave(std::span<const Column> columns, std::size_t count) {
    const std::size_t width = columns.size();
    std::vector<Out> rows = large_vector<Out>(count * width);
    // A piece stays in the cache while its columns are copied one after another.
    geometry::parallel_for(count, 8192, [&](std::size_t begin, std::size_t end) {
        for (std::size_t c = 0; c < width; ++c) {
            const Column& column = columns[c];
            with_type(column.stored, [&](auto zero) {
                for (std::size_t i = begin; i < end; ++i) {
                    const auto value = decode<decltype(zero)>(column.first + i * column.stride, column.order);
                    rows[i * width + c] = static_cast<Out>(value);
                }
            });
        }
    });
    return rows;
}

/// The value that stands for full intensity. Only a byte says so by its type: files put 0 to 255 in floats and in
/// 16-bit fields too.
float full_scale(const Column& column, float greatest) {
    if (column.declared == NumberType::uint8) return 255;
    const bool is_real = column.declared == NumberType::float32 || column.declared == NumberType::float64;
    if (is_real && greatest < 2) return 1;
    return greatest < 256 ? 255 : 65535;
}

float greatest_of(const std::vector<float>& rows, std::size_t width, std::size_t channel) {
    float greatest = 0;
    for (std::size_t i = channel; i < rows.size(); i += width) {
        if (std::isfinite(rows[i])) greatest = std::max(greatest, rows[i]);
    }
    return greatest;
}

/// Colours from 0 to 1.
std::vector<float> normalised(std::span<const Column> channels, std::size_t count) {
    const std::size_t width = channels.size();
    std::vector<float> rows = interleave<float>(channels, count);
    const float brightest =
        std::max({greatest_of(rows, width, 0), greatest_of(rows, width, 1), greatest_of(rows, width, 2)});
    for (std::size_t c = 0; c < width; ++c) {
        const float scale = full_scale(channels[c], c < 3 ? brightest : greatest_of(rows, width, c));
        // NaN marks a row that the file gave no colour.
        const float missing = c < 3 ? 0.8F : 1.0F;
        for (std::size_t i = c; i < rows.size(); i += width) {
            rows[i] = std::isnan(rows[i]) ? missing : std::clamp(rows[i] / scale, 0.0F, 1.0F);
        }
    }
    return rows;
}

std::vector<Column> take_color(Records& records) {
    for (const auto& [red, green, blue, alpha] : {
             std::array{"red", "green", "blue", "alpha"},
             std::array{"diffuse_red", "diffuse_green", "diffuse_blue", "diffuse_alpha"},
             std::array{"r", "g", "b", "a"},
         }) {
        std::vector<Column> channels = records.take({red, green, blue});
        if (channels.empty()) continue;
        // Some exporters leave alpha at zero. That stays a scalar, so as not to make everything transparent.
        for (const Column& column : records.take({alpha})) {
            const bool is_used = greatest_of(interleave<float>({&column, 1}, records.count), 1, 0) > 0;
            (is_used ? channels : records.columns).push_back(column);
        }
        return channels;
    }
    return {};
}

std::vector<Column> take_any(Records& records, std::initializer_list<std::initializer_list<std::string_view>> sets) {
    for (const auto& names : sets) {
        if (std::vector<Column> columns = records.take(names); !columns.empty()) return columns;
    }
    return {};
}

Quantity add_color(Structure& structure, std::span<const Column> channels, std::size_t count, Element on) {
    const std::vector<float> rows = normalised(channels, count);
    const std::size_t width = channels.size();
    const bool varies = !std::equal(rows.begin() + static_cast<std::ptrdiff_t>(width), rows.end(), rows.begin());
    const bool is_colored = std::ranges::any_of(structure.quantities(), &Quantity::visible);
    Quantity color = structure.add_color(free_name(structure, "color", on), {rows.data(), count, width}, on);
    if (varies || !is_colored) color.set_visible(true);
    return color;
}

Element position_element(const Structure& structure) {
    if (structure.kind() == StructureKind::mesh) return Element::vertex;
    return structure.kind() == StructureKind::cloud ? Element::point : Element::node;
}

}  // namespace

Column Column::of(std::string name, const std::vector<double>& rows, std::size_t width, std::size_t index,
                  NumberType declared) {
    const char* first = rows.empty() ? nullptr : reinterpret_cast<const char*>(rows.data() + index);
    return {.name = std::move(name), .declared = declared, .first = first, .stride = width * sizeof(double)};
}

Array Numbers::array() const {
    if (doubles.empty()) return {floats.data(), floats.size() / columns, columns};
    return {doubles.data(), doubles.size() / columns, columns};
}

std::vector<Column> Records::take(std::initializer_list<std::string_view> names) {
    const auto find = [&](std::string_view name) {
        return std::ranges::find_if(columns, [&](const Column& c) { return equal_ignoring_case(c.name, name); });
    };
    if (std::ranges::any_of(names, [&](std::string_view name) { return find(name) == columns.end(); })) return {};
    std::vector<Column> taken;
    for (const std::string_view name : names) {
        const auto column = find(name);
        taken.push_back(*column);
        columns.erase(column);
    }
    return taken;
}

Numbers Records::gather(std::span<const Column> chosen) const {
    if (std::ranges::all_of(chosen, fits_float)) {
        return {.floats = interleave<float>(chosen, count), .columns = chosen.size()};
    }
    return {.doubles = interleave<double>(chosen, count), .columns = chosen.size()};
}

std::vector<double> Records::doubles(std::span<const Column> chosen) const {
    return chosen.empty() ? std::vector<double>() : interleave<double>(chosen, count);
}

std::string free_name(const Structure& structure, const std::string& name, Element on) {
    std::set<std::string> used;
    for (const Quantity& quantity : structure.quantities()) used.insert(quantity.name());
    if (!used.contains(name)) return name;
    std::string other = fmt::format("{}_{}", to_string(on), name);
    for (int number = 2; used.contains(other); ++number) other = fmt::format("{}_{}", name, number);
    return other;
}

Properties add_properties(Structure& structure, Records records, std::optional<Element> on) {
    Properties found;
    if (records.count == 0) return found;
    const Element element = on.value_or(position_element(structure));
    const auto name = [&](const std::string& wanted) { return free_name(structure, wanted, element); };

    const std::vector<Column> color = take_color(records);
    const std::vector<Column> normal = take_any(records, {{"nx", "ny", "nz"}, {"normal_x", "normal_y", "normal_z"}});
    std::vector<Column> uv;
    if (element == position_element(structure)) {
        uv = take_any(records, {{"s", "t"}, {"texture_u", "texture_v"}, {"texture_s", "texture_t"}});
        // With a w, u and v are a velocity.
        const auto is_w = [](const Column& column) { return equal_ignoring_case(column.name, "w"); };
        if (uv.empty() && std::ranges::none_of(records.columns, is_w)) uv = records.take({"u", "v"});
    }

    // The scalars come first, so that they keep their own names.
    for (const Column& column : records.columns) {
        structure.add_scalar(name(column.name), records.gather({&column, 1}).array(), element);
    }
    if (!color.empty()) found.color = add_color(structure, color, records.count, element);
    if (!normal.empty()) found.normal = structure.add_vector(name("normal"), records.gather(normal).array(), element);
    if (!uv.empty()) found.uv = structure.add_uv(name("uv"), records.gather(uv).array(), element);
    return found;
}

bool RowTails::set_some(std::size_t row, std::span<const double> tail) {
    const auto keep = [row](std::vector<double>& rows, std::span<const double> values) {
        rows.resize(row * values.size(), std::nan(""));
        rows.insert(rows.end(), values.begin(), values.end());
    };
    if (tail.size() == 2 || tail.size() > 4) return false;
    keep(tail.size() == 1 ? scalars_ : colors_, tail.first(std::min<std::size_t>(tail.size(), 3)));
    if (tail.size() == 4) keep(alphas_, tail.last(1));
    return true;
}

Records RowTails::records(std::size_t count) {
    Records records{.count = count};
    const auto add = [&](std::vector<double>& rows, std::initializer_list<std::string> names) {
        if (rows.empty()) return;
        rows.resize(count * names.size(), std::nan(""));
        std::size_t index = 0;
        for (const std::string& name : names) records.columns.push_back(Column::of(name, rows, names.size(), index++));
    };
    add(scalars_, {scalar_name_});
    add(colors_, {"red", "green", "blue"});
    add(alphas_, {"alpha"});
    return records;
}

void Labels::start(std::string_view name, std::size_t first) {
    if (!runs_.empty() && runs_.back().second == first) runs_.pop_back();
    runs_.emplace_back(name, first);
}

Labels::Resolved Labels::resolve(std::size_t count) const {
    Resolved resolved;
    const auto names_one = [&](const auto& run) { return !run.first.empty() && run.second < count; };
    if (std::ranges::none_of(runs_, names_one)) return resolved;

    std::unordered_map<std::string_view, std::uint32_t> numbers;
    const auto fill_to = [&](std::size_t end, std::string_view name) {
        if (end <= resolved.of_element.size()) return;
        const auto [entry, is_new] = numbers.try_emplace(name.empty() ? "default" : name, numbers.size());
        if (is_new) resolved.names.push_back(printable(entry->first));
        resolved.of_element.resize(end, entry->second);
    };
    resolved.of_element.reserve(count);
    std::string_view current;
    for (const auto& [name, first] : runs_) {
        fill_to(first, current);
        current = name;
    }
    fill_to(count, current);
    return resolved;
}

void Labels::add_to(Structure& structure, const std::string& name, Element on) const {
    if (runs_.empty()) return;
    Resolved resolved = resolve(structure.count(on));
    if (resolved.names.empty()) return;
    Quantity scalar = structure.add_scalar(free_name(structure, name, on), resolved.of_element, on);
    scalar.set_scalar_type(ScalarType::categorical);
    scalar.set_labels(std::move(resolved.names));
}

}  // namespace pickscope::io

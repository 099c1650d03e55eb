#include "io/reading/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <unordered_map>

#include "base/encoding.hpp"
#include "base/parallel.hpp"
#include "io/reading/large_integers.hpp"
#include "io/reading/memory.hpp"
#include "scene/snapshot.hpp"

namespace pickscope::io {

namespace {

bool fits_byte(const Column& column) { return column.stored == NumberType::uint8 && !column.is_scaled(); }

bool fits_float(const Column& column) {
    return (column.stored == NumberType::float32 || size_of(column.stored) <= 2) && !column.is_scaled();
}

/// Writes some rows of a column to every `width`-th place from `out` on.
template <class Out>
void copy_rows(const Column& column, std::size_t begin, std::size_t end, Out* out, std::size_t width) {
    const auto copy = [=, first = column.first, stride = column.stride](auto convert) {
        for (std::size_t i = begin; i < end; ++i) out[i * width] = static_cast<Out>(convert(first + i * stride));
    };
    if (fits_byte(column)) {
        return copy([shift = column.shift, mask = column.mask](const char* at) {
            return static_cast<std::uint8_t>(*at) >> shift & mask;
        });
    }
    if constexpr (std::is_floating_point_v<Out>) {
        with_type(column.stored, [&](auto zero) {
            const auto read = [order = column.order](const char* at) { return decode<decltype(zero)>(at, order); };
            if (!column.is_scaled()) return copy(read);
            copy([&column, read, scale = column.scale, offset = column.offset,
                  no_data = column.no_data](const char* at) {
                const auto stored = static_cast<double>(read(at));
                const bool is_missing =
                    stored == no_data && (!is_64_bit_integer(column.stored) ||
                                          decode<std::uint64_t>(at, column.order) == column.no_data_bits);
                return is_missing ? std::numeric_limits<double>::quiet_NaN() : stored * scale + offset;
            });
        });
    } else if constexpr (sizeof(Out) == 8) {
        copy([order = column.order](const char* at) { return decode<Out>(at, order); });
    }
}

/// Some columns on their way to lie side by side.
struct Gathering {
    std::span<const Column> columns;
    Numbers numbers;

    /// With no `type`, the numbers take the least room that loses nothing.
    Gathering(std::span<const Column> chosen, std::size_t count, std::optional<NumberType> type = {})
        : columns(chosen), numbers{.columns = std::max<std::size_t>(chosen.size(), 1)} {
        const auto is_only = [&](NumberType integer) {
            return !type && chosen.size() == 1 && chosen[0].stored == integer && !chosen[0].is_scaled();
        };
        if (is_only(NumberType::int64)) {
            numbers.signed_integers = large_vector<std::int64_t>(count);
        } else if (is_only(NumberType::uint64)) {
            numbers.unsigned_integers = large_vector<std::uint64_t>(count);
        } else if (!type && std::ranges::all_of(chosen, fits_byte)) {
            numbers.bytes = large_vector<std::uint8_t>(count * chosen.size());
        } else if (type ? type == NumberType::float32 : std::ranges::all_of(chosen, fits_float)) {
            numbers.floats = large_vector<float>(count * chosen.size());
        } else {
            numbers.doubles = large_vector<double>(count * chosen.size());
        }
    }

    void copy(std::size_t begin, std::size_t end) {
        for (std::size_t c = 0; c < columns.size(); ++c) {
            const auto into = [&](auto& rows) {
                if (!rows.empty()) copy_rows(columns[c], begin, end, rows.data() + c, columns.size());
            };
            into(numbers.bytes), into(numbers.floats), into(numbers.doubles);
            into(numbers.signed_integers), into(numbers.unsigned_integers);
        }
    }
};

/// One pass over the rows fills them all: a piece stays in the cache while its columns are copied one after another.
void fill(std::span<Gathering> all, const Records& records) {
    constexpr std::size_t rows_per_report = 1 << 20;
    for (std::size_t first = 0; first < records.count; first += rows_per_report) {
        if (records.report) records.report(static_cast<double>(first) / static_cast<double>(records.count));
        base::parallel_for(std::min(rows_per_report, records.count - first), 4096,
                           [&](std::size_t begin, std::size_t end) {
                               for (Gathering& gathering : all) gathering.copy(first + begin, first + end);
                           });
    }
}

Numbers gather_as(const Records& records, std::span<const Column> chosen, std::optional<NumberType> type) {
    Gathering gathering(chosen, records.count, type);
    fill({&gathering, 1}, records);
    return std::move(gathering.numbers);
}

/// The value that stands for full intensity. Only a byte says so by its type: files put 0 to 255 in floats and in
/// 16-bit fields too.
float full_scale(const Column& column, float greatest) {
    if (column.declared == NumberType::uint8) return 255;
    const bool is_real = column.declared == NumberType::float32 || column.declared == NumberType::float64;
    if (is_real && greatest < 2) return 1;
    return greatest < 256 ? 255 : 65535;
}

/// The greatest finite value of each of up to four channels, or 0.
std::array<float, 4> greatest_of(const std::vector<float>& rows, std::size_t width) {
    std::array<float, 4> greatest{};
    std::mutex mutex;
    base::parallel_for(rows.size() / width, 1 << 14, [&](std::size_t begin, std::size_t end) {
        for (std::size_t c = 0; c < width; ++c) {
            float own = 0;
            for (std::size_t i = begin * width + c; i < end * width; i += width) {
                if (rows[i] > own && std::isfinite(rows[i])) own = rows[i];
            }
            const std::lock_guard lock(mutex);
            greatest[c] = std::max(greatest[c], own);
        }
    });
    return greatest;
}

/// Scales colours to run from 0 to 1.
void normalise(std::span<const Column> channels, std::vector<float>& rows) {
    const std::size_t width = channels.size();
    const std::array<float, 4> greatest = greatest_of(rows, width);
    const float brightest = std::max({greatest[0], greatest[1], greatest[2]});
    base::parallel_for(rows.size() / width, 1 << 14, [&](std::size_t begin, std::size_t end) {
        for (std::size_t c = 0; c < width; ++c) {
            const float scale = full_scale(channels[c], c < 3 ? brightest : greatest[c]);
            // NaN marks a row that the file gave no colour.
            const float missing = c < 3 ? 0.8F : 1.0F;
            for (std::size_t i = begin * width + c; i < end * width; i += width) {
                rows[i] = std::isnan(rows[i]) ? missing : std::clamp(rows[i] / scale, 0.0F, 1.0F);
            }
        }
    });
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
            const bool is_used =
                greatest_of(gather_as({.count = records.count}, {&column, 1}, NumberType::float32).floats, 1)[0] > 0;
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

/// Bytes stay bytes.
void add_color(Structure& structure, Gathering& gathered, Element on, Properties& found) {
    Numbers& numbers = gathered.numbers;
    bool varies = false;
    const auto inspect = [&](const auto& rows) {
        varies = !std::equal(rows.begin() + static_cast<std::ptrdiff_t>(numbers.columns), rows.end(), rows.begin());
        found.is_black = !varies && rows[0] == 0 && rows[1] == 0 && rows[2] == 0;
    };
    if (numbers.bytes.empty()) normalise(gathered.columns, numbers.floats);
    numbers.bytes.empty() ? inspect(numbers.floats) : inspect(numbers.bytes);
    const bool is_colored = std::ranges::any_of(structure.quantities(), &Quantity::visible);
    found.color = structure.add_color(free_name(structure, "color", on), std::move(numbers).array(), on);
    if (varies || !is_colored) found.color->set_visible(true);
}

Element position_element(const Structure& structure) { return scene::state_of(structure)->position_element(); }

}  // namespace

Column Column::of(std::string name, const std::vector<double>& rows, std::size_t width, std::size_t index,
                  NumberType declared) {
    const char* first = rows.empty() ? nullptr : reinterpret_cast<const char*>(rows.data() + index);
    return {.name = std::move(name), .declared = declared, .first = first, .stride = width * sizeof(double)};
}

Column Column::of(std::string name, const Values& rows, std::size_t width, std::size_t index) {
    const std::size_t size = size_of(rows.type);
    return {.name = std::move(name),
            .declared = rows.type,
            .first = rows.count == 0 ? nullptr : rows.data + index * size,
            .stride = width * size,
            .stored = rows.type,
            .order = rows.order,
            .owner = rows.owner};
}

Array Numbers::array() const& {
    if (!signed_integers.empty()) return signed_integers;
    if (!unsigned_integers.empty()) return unsigned_integers;
    if (!bytes.empty()) return {bytes.data(), bytes.size() / columns, columns};
    if (doubles.empty()) return {floats.data(), floats.size() / columns, columns};
    return {doubles.data(), doubles.size() / columns, columns};
}

Array Numbers::array() && {
    if (!signed_integers.empty()) return hand_over(std::move(signed_integers));
    if (!unsigned_integers.empty()) return hand_over(std::move(unsigned_integers));
    if (!bytes.empty()) return hand_over(std::move(bytes), columns);
    return doubles.empty() ? hand_over(std::move(floats), columns) : hand_over(std::move(doubles), columns);
}

std::vector<Column> Records::take(std::initializer_list<std::string_view> names) {
    const auto find = [&](std::string_view name) {
        return std::ranges::find_if(columns, [&](const Column& c) { return base::equal_ignoring_case(c.name, name); });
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

Numbers Records::gather(std::span<const Column> chosen) const { return gather_as(*this, chosen, {}); }

std::vector<double> Records::doubles(std::span<const Column> chosen) const {
    return gather_as(*this, chosen, NumberType::float64).doubles;
}

std::string free_name(const Structure& structure, const std::string& name, Element on) {
    const std::vector<Quantity> quantities = structure.quantities();
    if (std::ranges::find(quantities, name, &Quantity::name) == quantities.end()) return name;
    std::set<std::string> used;
    for (const Quantity& quantity : quantities) used.insert(quantity.name());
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
    const std::vector<Column> normal = take_any(records, {{"nx", "ny", "nz"},
                                                          {"normal_x", "normal_y", "normal_z"},
                                                          {"normalx", "normaly", "normalz"},
                                                          {"normals:0", "normals:1", "normals:2"}});
    std::vector<Column> uv;
    if (element == position_element(structure)) {
        uv = take_any(records, {{"s", "t"}, {"texture_u", "texture_v"}, {"texture_s", "texture_t"}});
        // With a w, u and v are a velocity.
        const auto is_w = [](const Column& column) { return base::equal_ignoring_case(column.name, "w"); };
        if (uv.empty() && std::ranges::none_of(records.columns, is_w)) uv = records.take({"u", "v"});
    }

    std::vector<Gathering> all;
    all.reserve(records.columns.size());
    for (const Column& column : records.columns) all.emplace_back(std::span(&column, 1), records.count);
    all.emplace_back(color, records.count,
                     std::ranges::all_of(color, fits_byte) ? std::nullopt : std::optional(NumberType::float32));
    all.emplace_back(normal, records.count);
    all.emplace_back(uv, records.count);
    fill(all, records);

    // The scalars come first, so that they keep their own names.
    const auto array = [&](std::size_t i) { return std::move(all[i].numbers).array(); };
    const std::size_t scalars = records.columns.size();
    for (std::size_t i = 0; i < scalars; ++i) structure.add_scalar(name(records.columns[i].name), array(i), element);
    if (!color.empty()) add_color(structure, all[scalars], element, found);
    if (!normal.empty()) found.normal = structure.add_vector(name("normal"), array(scalars + 1), element);
    if (!uv.empty()) found.uv = structure.add_uv(name("uv"), array(scalars + 2), element);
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

Labels::Resolved Labels::resolve(Source& source, std::size_t count) const {
    Resolved resolved;
    const auto names_one = [&](const auto& run) { return !run.first.empty() && run.second < count; };
    if (std::ranges::none_of(runs_, names_one)) return resolved;

    std::unordered_map<std::string_view, std::uint32_t> numbers;
    const auto fill_to = [&](std::size_t end, std::string_view name) {
        if (end <= resolved.of_element.size()) return;
        const auto [entry, is_new] = numbers.try_emplace(name.empty() ? "default" : name, numbers.size());
        if (is_new) resolved.names.push_back(source.decode_name(entry->first));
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

void Labels::add_to(Source& source, Structure& structure, const std::string& name, Element on) const {
    if (runs_.empty()) return;
    Resolved resolved = resolve(source, structure.count(on));
    if (resolved.names.empty()) return;
    Quantity scalar = structure.add_scalar(free_name(structure, name, on), resolved.of_element, on);
    scalar.set_scalar_type(ScalarType::categorical);
    scalar.set_labels(std::move(resolved.names));
}

}  // namespace pickscope::io

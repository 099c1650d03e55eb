// Groups the scalars that show into legends, and finds the classes that a categorical one lists.
#include "scene/quantities/legends.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/model.hpp"

namespace pickscope::scene {
namespace {

constexpr std::size_t most_legends = 3;
constexpr std::size_t most_classes = 12;

/// Scalars that share a legend.
using Sharers = std::vector<const QuantityModel*>;

bool look_alike(const QuantityModel& a, const QuantityModel& b) {
    const bool classes = a.scalar_type == ScalarType::categorical;
    const bool same_labels = a.labels && b.labels ? *a.labels == *b.labels : a.labels == b.labels;
    return a.name == b.name && a.colormap->colors == b.colormap->colors &&
           classes == (b.scalar_type == ScalarType::categorical) && (classes ? same_labels : a.range == b.range);
}

/// Orders the classes of all scalars: by their value in float64, then by the exact one, as an int64 wherever it fits.
using ClassKey = std::pair<double, Integer>;

ClassKey key_of(const geometry::Table& values, std::size_t row) {
    const double rounded = std::round(values.at(row)) + 0.0;
    const std::optional<Integer> exact = values.integer(row);
    if (!exact) return {rounded, std::abs(rounded) < 0x1p63 ? static_cast<std::int64_t>(rounded) : 0};
    const auto* natural = std::get_if<std::uint64_t>(&*exact);
    return {rounded, natural != nullptr && *natural <= INT64_MAX ? static_cast<std::int64_t>(*natural) : *exact};
}

/// A row in which a class occurs.
using Occurrence = std::pair<const geometry::Table*, std::size_t>;

/// One more than are listed, if there are so many.
std::map<ClassKey, Occurrence> least_classes(const Sharers& group) {
    std::map<ClassKey, Occurrence> least;
    for (const QuantityModel* scalar : group) {
        const geometry::Table& values = *scalar->values;
        for (std::size_t i = 0; i < values.rows(); ++i) {
            const bool repeats =
                i > 0 && values.at(i) == values.at(i - 1) && values.integer(i) == values.integer(i - 1);
            if (!std::isfinite(values.at(i)) || repeats) continue;
            least.try_emplace(key_of(values, i), &values, i);
            if (least.size() > most_classes + 1) least.erase(std::prev(least.end()));
        }
    }
    return least;
}

std::string label_of(const QuantityModel& scalar, double value, const std::optional<Integer>& exact) {
    if (scalar.labels && value >= 0 && value < static_cast<double>(scalar.labels->size())) {
        return (*scalar.labels)[static_cast<std::size_t>(value)];
    }
    return exact ? geometry::digits_of(*exact) : fmt::format("{}", value);
}

Legend legend_of(const Sharers& group) {
    const QuantityModel& scalar = *group.front();
    Legend legend{scalar.name, scalar.range, scalar.colormap};
    if (scalar.scalar_type != ScalarType::categorical) return legend;

    const std::vector<Color>& colors = scalar.colormap->colors;
    for (const auto& [key, occurrence] : least_classes(group)) {
        legend.more_classes = legend.classes.size() == most_classes;
        if (legend.more_classes) break;
        const auto [values, row] = occurrence;
        legend.classes.push_back({colors.at(values->modulo(row, static_cast<std::uint32_t>(colors.size()))),
                                  label_of(scalar, key.first, values->integer(row))});
    }
    return legend;
}

}  // namespace

std::vector<Shared<QuantityState>> shown_scalars(const Snapshot& snapshot) {
    std::vector<Shared<QuantityState>> scalars;
    for (const auto& [state, shown] : snapshot.structures) {
        if (shown && state->coloring && state->coloring->kind == QuantityKind::scalar)
            scalars.push_back(state->coloring);
    }
    return scalars;
}

std::vector<Legend> legends_of(const std::vector<Shared<QuantityState>>& scalars) {
    std::vector<Sharers> groups;
    for (const Shared<QuantityState>& state : scalars) {
        const auto& scalar = static_cast<const QuantityModel&>(*state);
        const auto group =
            std::ranges::find_if(groups, [&](const Sharers& g) { return look_alike(*g.front(), scalar); });
        if (group != groups.end()) {
            group->push_back(&scalar);
        } else if (groups.size() < most_legends) {
            groups.push_back({&scalar});
        }
    }
    std::vector<Legend> legends(groups.size());
    std::ranges::transform(groups, legends.begin(), legend_of);
    return legends;
}

Color color_at(const Colormap& colormap, double share) {
    const double place = (share > 0 ? std::min(share, 1.0) : 0) * static_cast<double>(colormap.colors.size() - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(place), colormap.colors.size() - 2);
    const auto t = static_cast<float>(place - static_cast<double>(below));
    const Color& a = colormap.colors[below];
    const Color& b = colormap.colors[below + 1];
    return {std::lerp(a.r, b.r, t), std::lerp(a.g, b.g, t), std::lerp(a.b, b.b, t), std::lerp(a.a, b.a, t)};
}

}  // namespace pickscope::scene

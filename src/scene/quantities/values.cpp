// Checks and stores a quantity's values, and chooses its default range and colour map.
#include "scene/quantities/values.hpp"

#include <algorithm>

#include "scene/checks.hpp"
#include "scene/quantities/colormaps.hpp"

namespace pickscope::scene {
namespace {

/// It is never empty, so a colour map can divide by its width.
Vec2 default_range(ScalarType type, const Vec2& data) {
    const auto [low, high] = data;
    if (type == ScalarType::symmetric) {
        const double reach = std::max(-low, high);
        return reach > 0 ? Vec2{-reach, reach} : Vec2{-1, 1};
    }
    if (type == ScalarType::magnitude) return {0, high > 0 ? high : 1};
    if (low < high) return data;
    const double margin = low == 0 ? 1 : std::abs(low) / 2;
    return {low - margin, high + margin};
}

/// The least and the greatest number of columns that a quantity's values may have.
std::pair<std::size_t, std::size_t> columns_of(const QuantityModel& quantity) {
    if (quantity.kind == QuantityKind::scalar || quantity.form == VectorForm::one_form) return {1, 1};
    if (quantity.kind == QuantityKind::uv || quantity.form == VectorForm::tangent) return {2, 2};
    if (quantity.kind == QuantityKind::color) return {3, 4};
    return {2, 3};
}

/// Whether floats were meant to run to 255, and do not merely overshoot 1: one is far above it, or those of 2 and more
/// outnumber the fractions.
bool looks_like_bytes(const geometry::Table& colors) {
    constexpr double greatest_overshoot = 8;
    const double greatest = colors.finite_range()[1];
    if (greatest < 2 || greatest > greatest_overshoot) return greatest >= 2;
    std::ptrdiff_t lead = 0;
    for (std::size_t row = 0; row < colors.rows(); ++row) {
        for (std::size_t column = 0; column < colors.columns(); ++column) {
            const double value = colors.at(row, column);
            lead += value >= 2 ? 1 : value > 0 && value < 1 ? -1 : 0;
        }
    }
    return lead > 0;
}

/// Refuses colours of another type than uint8 that run to 255, which would all be drawn white.
void check_color_range(std::string_view argument, const Array& array, const geometry::Table& colors) {
    const bool is_float = array.type() >= Array::Type::float32;
    if (array.type() == Array::Type::uint8 || (is_float && !looks_like_bytes(colors))) return;
    for (std::size_t row = 0; row < colors.rows(); ++row) {
        for (std::size_t column = 0; column < colors.columns(); ++column) {
            if (const double value = colors.at(row, column); value >= 2 || (value < 0 && !is_float)) {
                reject(
                    "{}: expected channels from 0 to 1, or of type uint8 from 0 to 255, got {} in row {}; divide "
                    "them by 255, or clamp them",
                    argument, value, row);
            }
        }
    }
}

bool has_alpha_below(const geometry::Table& colors, double opaque) {
    for (std::size_t row = 0; row < colors.rows() && colors.columns() == 4; ++row) {
        if (colors.at(row, 3) < 0.999 * opaque) return true;
    }
    return false;
}

}  // namespace

void store_values(const Model& model, QuantityModel& quantity, std::string_view argument, const Array& values) {
    const auto [least, most] = columns_of(quantity);
    check_columns(argument, values, least, most);
    if (quantity.uv) {
        check_rows(argument, values, static_cast<std::size_t>(quantity.texture_width) * quantity.texture_height,
                   "texel");
    } else {
        check_rows(argument, values, model.count(quantity.on), to_string(quantity.on));
    }
    quantity.values = std::make_shared<geometry::Table>(values, std::clamp(values.columns(), least, most));
    if (quantity.kind == QuantityKind::scalar) quantity.data_range = quantity.values->finite_range();
    if (quantity.kind == QuantityKind::color) {
        check_color_range(argument, values, *quantity.values);
        quantity.value_scale = values.type() == Array::Type::uint8 && !values.is_boolean() ? 1.0 / 255 : 1;
        quantity.translucent = has_alpha_below(*quantity.values, 1 / quantity.value_scale);
    }
}

void append_row(const QuantityState& quantity, std::size_t row, std::vector<double>& numbers) {
    for (std::size_t column = 0; column < quantity.values->columns(); ++column) {
        numbers.push_back(quantity.values->at(row, column) * quantity.value_scale);
    }
}

std::map<std::string, Integer> integers_of(const StructureState& state, Element element, std::size_t index) {
    std::map<std::string, Integer> integers;
    for (const auto& quantity : state.quantities) {
        if (quantity->kind != QuantityKind::scalar || quantity->on != element || quantity->texture_uvs) continue;
        if (const auto exact = quantity->values->integer(index)) integers.emplace(quantity->name, *exact);
    }
    return integers;
}

void update_defaults(QuantityModel& quantity) {
    if (quantity.kind != QuantityKind::scalar) return;
    quantity.range = quantity.chosen_range.value_or(default_range(quantity.scalar_type, quantity.data_range));
    if (!quantity.colormap_chosen) quantity.colormap = default_colormap(quantity.scalar_type);
}

}  // namespace pickscope::scene

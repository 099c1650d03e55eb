/// The settings of the chosen structure's quantities.
#include <fmt/core.h>

#include <algorithm>

#include "scene/snapshot.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

/// The spread of a scalar's values, in bars of the colours that they get. Dragging on it moves an end of the range.
class Histogram {
public:
    void draw(const scene::QuantityState& scalar) {
        if (counted_.lock() != scalar.values) count(scalar);
        const ImVec2 at = ImGui::GetCursorScreenPos();
        const ImVec2 size{std::max(ImGui::GetContentRegionAvail().x, 1.0F), std::round(px(44))};
        ImGui::InvisibleButton("Histogram", size);
        ui::mark("Histogram");
        ImDrawList& list = *ImGui::GetWindowDrawList();
        list.AddRectFilled(at, {at.x + size.x, at.y + size.y}, ui::field, px(3));

        const auto [least, greatest] = scalar.data_range;
        const auto [low, high] = scalar.range;
        const auto x_of = [&](double share) { return std::round(at.x + size.x * static_cast<float>(share)); };
        for (int i = 0; i < bins; ++i) {
            const double value = std::lerp(least, greatest, (i + 0.5) / bins);
            const ImU32 color = ui::color_at(*scalar.colormap, (value - low) / (high - low));
            const float top = at.y + size.y - std::ceil((size.y - px(4)) * heights_.at(i));
            list.AddRectFilled({x_of(1.0 * i / bins), top}, {x_of((i + 1.0) / bins), at.y + size.y}, color);
        }
        if (!(greatest > least)) return;
        std::array<float, 2> ends{};
        for (int i = 0; i < 2; ++i) {
            ends.at(i) = x_of(std::clamp((scalar.range.at(i) - least) / (greatest - least), 0.0, 1.0));
            list.AddRectFilled({ends.at(i) - px(1), at.y}, {ends.at(i) + px(1), at.y + size.y}, ui::bright);
        }

        const float x = ImGui::GetMousePos().x;
        if (ImGui::IsItemActivated()) dragged_end_ = std::abs(x - ends[0]) < std::abs(x - ends[1]) ? 0 : 1;
        if (!ImGui::IsItemActive()) return;
        Vec2 range = scalar.range;
        range.at(dragged_end_) = std::lerp(least, greatest, std::clamp<double>((x - at.x) / size.x, 0, 1));
        if (range[0] < range[1] && range != scalar.range) Quantity(scalar.handle).set_range(range);
    }

private:
    static constexpr int bins = 48;

    void count(const scene::QuantityState& scalar) {
        // A sample gives the same picture, and keeps a live simulation quick. The odd step avoids a grid's period.
        const geometry::Table& values = *scalar.values;
        const std::size_t step = (values.rows() / 100000) | 1;
        const auto [least, greatest] = scalar.data_range;
        heights_ = {};
        for (std::size_t row = 0; row < values.rows(); row += step) {
            const double share = greatest > least ? (values.at(row) - least) / (greatest - least) : 0.5;
            if (share >= 0 && share <= 1) ++heights_.at(std::min(static_cast<int>(share * bins), bins - 1));
        }
        const float tallest = std::max(std::ranges::max(heights_), 1.0F);
        for (float& height : heights_) height /= tallest;
        counted_ = scalar.values;
    }

    std::weak_ptr<const geometry::Table> counted_;
    std::array<float, bins> heights_{};
    int dragged_end_ = 0;
};

void draw_colormaps(Quantity& scalar, const std::string& current) {
    ui::dropdown("Colour map", current, [&] {
        for (const std::string& name : colormap_names()) {
            if (ui::item(name, name == current)) scalar.set_colormap(name);
            ImGui::SameLine(px(100));
            ImGui::Dummy({px(110), ImGui::GetTextLineHeight()});
            ui::draw_colormap(colormap(name), ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
        }
    });
}

void draw_range(Quantity& scalar, const scene::QuantityState& state) {
    const double step = (state.range[1] - state.range[0]) / px(200);
    const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
    const float width = std::floor((ImGui::GetContentRegionAvail().x - px(52) - 2 * gap) / 2);
    for (int end = 0; end < 2; ++end) {
        Vec2 range = state.range;
        ImGui::SetNextItemWidth(width);
        range.at(end) = ui::number(end == 0 ? "##Low" : "##High", range.at(end), step).value_or(range.at(end));
        if (range != state.range && range[0] < range[1]) scalar.set_range(range);
        ImGui::SameLine(0, gap);
    }
    if (ui::button("Reset##Range", -FLT_MIN)) scalar.set_range({});

    const double span = state.range[1] - state.range[0];
    const double lines = state.isolines > 0 ? std::round(span / state.isolines) : 0;
    if (const auto count = ui::slider("Isolines", lines, 0, 40, lines > 0 ? "%.0f" : "none")) {
        scalar.set_isolines(std::round(*count) > 0 ? span / std::round(*count) : 0);
    }
}

void draw_scalar(Quantity& scalar, const scene::QuantityState& state, Histogram& histogram) {
    if (state.scalar_type != ScalarType::categorical) {
        histogram.draw(state);
        draw_range(scalar, state);
    }
    draw_colormaps(scalar, state.colormap->name);
    const auto type = ui::combo("Meaning", static_cast<int>(state.scalar_type),
                                {"standard", "symmetric", "magnitude", "categorical"});
    if (type) scalar.set_scalar_type(static_cast<ScalarType>(*type));
}

void draw_settings(const scene::QuantityState& state, Histogram& histogram) {
    Quantity quantity = state.handle;
    if (state.kind == QuantityKind::scalar) draw_scalar(quantity, state, histogram);
    if (state.kind == QuantityKind::vector) {
        if (const auto scale = ui::size("Scale", quantity.scale())) quantity.set_scale(scale);
        if (const auto radius = ui::size("Radius", quantity.radius())) quantity.set_radius(radius);
    }
    if (state.kind == QuantityKind::uv) {
        if (UvStyle style = state.uv_style; ui::choose("Pattern", style, {"Checker", "Grid"}))
            quantity.set_uv_style(style);
        if (const auto size = ui::size("Cell size", state.cell_size)) quantity.set_cell_size(*size);
    }
    if (state.kind == QuantityKind::vector || state.kind == QuantityKind::uv) {
        if (const auto color = ui::color("Colour", state.color)) quantity.set_color(*color);
    }
}

/// The name and kind, and an eye. All of it is a switch.
void draw_heading(const scene::QuantityState& state) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float height = ImGui::GetFrameHeight();
    const float width = std::max(ImGui::GetContentRegionAvail().x - height, 1.0F);
    const bool pressed = ImGui::InvisibleButton("Name", {width, height});
    const float y = at.y + ImGui::GetStyle().FramePadding.y;
    const float end =
        ui::note_at(at.x + width - px(6), y, fmt::format("{} {}", to_string(state.on), to_string(state.kind)));
    ui::text_at({at.x, y}, end - px(6), state.name, state.visible || ImGui::IsItemHovered() ? ui::bright : ui::muted);
    ImGui::SameLine(0, 0);
    if (ui::eye(state.name, state.visible).has_value() || pressed) Quantity(state.handle).set_visible(!state.visible);
}

}  // namespace

Section quantities_section() {
    const auto draw = [histogram = Histogram()](Context& context) mutable {
        if (!context.structure) return;
        const auto structure = scene::state_of(*context.structure);
        for (const auto& quantity : structure->quantities) {
            ImGui::PushID(quantity->name.c_str());
            draw_heading(*quantity);
            if (quantity->visible) draw_settings(*quantity, histogram);
            ImGui::PopID();
        }
    };
    const auto title = [](const Context& context) {
        return context.structure && !scene::state_of(*context.structure)->quantities.empty() ? "Quantities" : "";
    };
    return {"Quantities", draw, true, title};
}

}  // namespace pickscope::ui

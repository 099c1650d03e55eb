/// The fields of the view's `Look`.
#include <algorithm>
#include <cmath>
#include <pickscope/detail/bindings.hpp>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

template <class Number>
void slide(const char* label, Number& value, double low, double high, const char* format = "%.2f",
           bool logarithmic = false) {
    if (const auto changed = ui::slider(label, value, low, high, format, logarithmic)) {
        value = static_cast<Number>(std::is_integral_v<Number> ? std::round(*changed) : *changed);
    }
}

template <class Enum>
void pick_one(const char* label, Enum& value, const std::vector<std::string>& names) {
    if (const auto chosen = ui::combo(label, static_cast<int>(value), names)) value = static_cast<Enum>(*chosen);
}

void draw_style(Look& look) {
    const auto styled = [&](int style) {
        Look result = Look::of(static_cast<Style>(style));
        result.background = look.background;
        result.ground_up = look.ground_up;
        return result;
    };
    const int current = look == styled(0) ? 0 : look == styled(1) ? 1 : -1;
    if (const auto style = ui::segments("Style", current, {"Default", "Plain"})) look = styled(*style);
}

void draw_ground_up(Look& look) {
    const std::array<std::optional<Vec3>, 4> choices{std::nullopt, Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
    const auto current = static_cast<int>(std::ranges::find(choices, look.ground_up) - choices.begin());
    if (const auto chosen = ui::segments("   normal", current, {"Camera", "x", "y", "z"}))
        look.ground_up = choices.at(*chosen);
}

void draw_occlusion(const Context& context, Look& look) {
    slide("Occlusion", look.occlusion, 0, 3);
    const std::optional<Bounds> box = context.scene.bounds();
    if (look.occlusion == 0 || !box) return;
    const double percent =
        std::hypot(box->max[0] - box->min[0], box->max[1] - box->min[1], box->max[2] - box->min[2]) / 100;
    const auto radius = ui::slider("   radius", look.occlusion_radius ? *look.occlusion_radius / percent : 0, 0, 25,
                                   look.occlusion_radius ? "%.1f%% of scene" : "automatic");
    if (radius) look.occlusion_radius = *radius * percent > 0 ? std::optional(*radius * percent) : std::nullopt;
    slide("   bias", look.occlusion_bias, 0, 0.9);
    slide("   samples", look.occlusion_samples, 1, 128, "%.0f");
}

/// Copies only the fields that the user changed, since another thread may have set others meanwhile.
void take_changes(const Look& before, const Look& after, Look& look) {
    const auto take = [&](auto... fields) {
        ((look.*fields = before.*fields == after.*fields ? look.*fields : after.*fields), ...);
    };
    take(&Look::background, &Look::transparency, &Look::max_layers, &Look::occlusion, &Look::occlusion_radius,
         &Look::occlusion_bias, &Look::occlusion_samples, &Look::eye_dome, &Look::ground, &Look::ground_up,
         &Look::samples, &Look::edge_filter, &Look::exposure, &Look::tone_map, &Look::light_culling, &Look::color_bar);
}

void draw_look(Context& context) {
    const Look before = context.view.look();
    Look look = before;
    draw_style(look);
    look.background = ui::color("Background", look.background, true).value_or(look.background);
    pick_one("Ground", look.ground, {"None", "Tiles", "Shadow", "Reflection"});
    if (look.ground != Ground::none) draw_ground_up(look);
    draw_occlusion(context, look);
    slide("Eye dome", look.eye_dome, 0, 3);
    slide("Exposure", look.exposure, 0.25, 4, "%.2f", true);
    ui::choose("Tone map", look.tone_map, {"Clip", "Soft", "Filmic"});
    ui::choose("Blending", look.transparency, {"Exact", "One pass"});
    if (look.transparency == Transparency::peel) slide("   layers", look.max_layers, 1, 64, "%.0f");
    slide("Anti-aliasing", look.samples, 1, 64, "%.0f samples");
    look.edge_filter = ui::toggle("Smooth edges while moving", look.edge_filter).value_or(look.edge_filter);
    look.color_bar = ui::toggle("Colour bar", look.color_bar).value_or(look.color_bar);
    if (look != before) detail::update(context.view, [&](Look& own) { take_changes(before, look, own); });
}

}  // namespace

Section look_section() { return {"Look", draw_look, false}; }

}  // namespace pickscope::ui

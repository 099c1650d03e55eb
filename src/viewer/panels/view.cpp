/// The settings of the view: its camera, its look, and the timing of its passes.
#include <fmt/core.h>

#include <cmath>

#include "viewer/panels/panels.hpp"

namespace pickscope::viewer {
namespace {

const std::vector<std::string>& axis_names() {
    static const std::vector<std::string> names{"X", "Y", "Z", "−X", "−Y", "−Z"};
    return names;
}

Vec3 axis_numbered(int number) {
    Vec3 axis{};
    axis.at(number % 3) = number < 3 ? 1 : -1;
    return axis;
}

void draw_camera(Context& context) {
    Navigator& navigator = context.navigator;
    const auto mode = ui::combo("Navigation", static_cast<int>(context.state.navigation),
                                {"Turntable", "Free", "Planar", "First person"});
    if (mode) context.state.navigation = static_cast<Navigation>(*mode);

    int up = 0;
    while (up < 5 && axis_numbered(up) != navigator.up_axis()) ++up;
    if (const auto axis = ui::combo("Up axis", up, axis_names())) navigator.set_up_axis(axis_numbered(*axis));
    if (const auto axis = ui::segments("Look from", -1, axis_names())) navigator.look_from(axis_numbered(*axis));

    Camera camera = context.view.camera();
    if (!camera.ortho && !camera.intrinsics) {
        if (const auto fov = ui::slider("Field of view", camera.fov, 5, 120, "%.0f°")) {
            camera.fov = *fov;
            context.view.set_camera(camera);
        }
    }
    if (const auto flat = ui::toggle("Orthographic", camera.ortho.has_value())) navigator.set_orthographic(*flat);

    const std::optional<int> pressed = ui::buttons({"Copy view", "Paste view"});
    if (pressed == 0) context.copy_view();
    if (pressed == 1) context.paste_view();
}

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
    if (look != before) context.view.set_look(look);
}

void draw_pass(const std::string& name, double milliseconds, double total) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 size{ImGui::GetContentRegionAvail().x, ImGui::GetTextLineHeight()};
    const auto share = static_cast<float>(total > 0 ? milliseconds / total : 0);
    ImGui::GetWindowDrawList()->AddRectFilled(at, {at.x + share * size.x, at.y + size.y}, ui::faded(ui::accent, 0.4F));
    const float end = ui::note_at(at.x + size.x, at.y, fmt::format("{:.2f} ms", milliseconds));
    ui::text_at({at.x + ui::px(4), at.y}, end, name, ui::bright);
    ImGui::Dummy(size);
    ui::mark(name);
}

void draw_timings(Context& context) {
    if (const auto on = ui::toggle("Time each pass", context.view.timing())) context.view.set_timing(*on);
    if (!context.view.timing()) return;
    const std::vector<PassTime>& passes = context.report.passes;
    if (passes.empty()) return ui::wrapped("Move the camera to time a frame.", ui::muted);
    double total = 0;
    for (const PassTime& pass : passes) total += pass.milliseconds;
    for (const PassTime& pass : passes) draw_pass(pass.name, pass.milliseconds, total);
    draw_pass("All passes", total, 0);
}

}  // namespace

Section camera_section() { return {"Camera", draw_camera, false}; }

Section look_section() { return {"Look", draw_look, false}; }

Section timings_section() { return {"Timings", draw_timings, false}; }

}  // namespace pickscope::viewer

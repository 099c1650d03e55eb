/// How each tool appears in the panels: its name, hint and icon, and its rows.
#include <fmt/core.h>

#include "interact/tools/tools.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

/// The choice of the kind of element to pick and select.
void element_option(Context& context) {
    constexpr int first_element = 2;
    static const std::vector<std::string> names = [] {
        std::vector<std::string> list{"As drawn", "Snap to vertex, edge"};
        for (int i = 0; i <= static_cast<int>(Element::cell); ++i) {
            list.push_back(ui::capitalized(ui::plural(static_cast<Element>(i))));
        }
        return list;
    }();
    PickOptions& pick = context.state.pick;
    const int index = pick.element ? first_element + static_cast<int>(*pick.element) : pick.snap > 0 ? 1 : 0;
    if (const auto chosen = ui::combo("Element", index, names)) {
        pick.snap = *chosen == 1 ? ui::px(auto_snap) : 0;
        pick.element.reset();
        if (*chosen >= first_element) pick.element = static_cast<Element>(*chosen - first_element);
    }
}

void pick_options(Context& context) {
    element_option(context);
    ui::choose("Method", context.state.pick.method, {"GPU", "Ray"});
    ui::tip("Read the pixel that was drawn, or cast its ray on the CPU. Both change the same selection.");
}

void region_options(Context& context) {
    element_option(context);
    ImGui::SetNextItemWidth(-FLT_MIN);
    ui::choose("##Mode", context.state.select_mode, {"Pixels", "Visible", "Through"});
    ui::tip("Elements that own a pixel; all that are not hidden; or hidden ones too.");
}

void brush_options(Context& context) {
    region_options(context);
    double& radius = context.tools.brush_radius;
    radius = ui::slider("Radius##Brush", radius, 2, 120, "%.0f px").value_or(radius);
}

void measure_options(Context& context) {
    element_option(context);
    std::string text;
    for (const auto& [name, value] : interact::measurements(context)) {
        ui::fact(name, fmt::format("{:.9g}", value));
        text += fmt::format("{}\t{}\n", name, value);
    }
    if (text.empty()) return;
    const std::optional<int> pressed = ui::buttons({"Copy##Measure", "Clear##Measure"});
    if (pressed == 0) context.copy(text, "the measurement");
    if (pressed == 1) context.tools.ruler_points.clear();
}

void gizmo_options(Context& context) {
    interact::GizmoMode& mode = context.tools.gizmo_mode;
    mode = interact::gizmo_mode(context);
    ImGui::SetNextItemWidth(-FLT_MIN);
    if (context.plane) {
        ui::choose("##Handles", mode, {"Move", "Rotate"});
        return;
    }
    ui::choose("##Handles", mode, {"Move", "Rotate", "Scale"});
    if (!context.structure || context.structure->transform() == identity) return;
    if (ui::button("Reset the transform", -FLT_MIN)) context.structure->set_transform(identity);
}

}  // namespace

const std::vector<ToolEntry>& tool_entries() {
    static const std::vector<ToolEntry> entries{
        {"Pick", "Click to select. Shift adds, Ctrl subtracts, Alt reaches behind.", Icon::arrow, pick_options},
        {"Box", "Drag a box. Shift adds, Ctrl subtracts, Alt+drag turns the view.", Icon::box, region_options},
        {"Lasso", "Draw around elements. Shift adds, Ctrl subtracts, Alt+drag turns the view.", Icon::lasso,
         region_options},
        {"Brush", "Paint to add. Ctrl erases, Alt+drag turns the view.", Icon::brush, brush_options},
        {"Measure", "Click two points for a distance, three for an angle. Esc clears.", Icon::ruler, measure_options},
        {"Transform", "Click a structure, then drag a handle. Esc cancels a drag.", Icon::move, gizmo_options},
    };
    return entries;
}

}  // namespace pickscope::ui

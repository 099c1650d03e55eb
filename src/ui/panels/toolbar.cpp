/// The tools, and the switches of the two sides.
#include <fmt/core.h>

#include <cmath>

#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

bool tool_button(const std::string& name, Icon icon, const std::string& key, bool lit = false,
                 ImU32 color = ui::bright) {
    const bool pressed = ui::icon_button(name, icon, px(30), lit, color);
    ui::tip(key.empty() ? name : fmt::format("{}  ({})", name, key));
    ImGui::SameLine(0, px(2));
    return pressed;
}

void divider() {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    ImGui::GetWindowDrawList()->AddRectFilled({std::floor(at.x + px(4)), at.y + px(6)},
                                              {std::floor(at.x + px(4)) + std::ceil(px(0.5)), at.y + px(24)},
                                              ui::raised);
    ImGui::Dummy({px(9), 1});
    ImGui::SameLine(0, px(2));
}

}  // namespace

void draw_toolbar(Context& context, Area& area) {
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {std::round(px(5)), std::round(px(5))});
    ui::begin_card("Toolbar", {ImGui::GetIO().DisplaySize.x / 2, std::round(px(10))}, {0.5F, 0}, true);
    ImGui::PopStyleVar();
    const auto side_button = [](const char* name, Icon icon, bool& shown) {
        if (tool_button(name, icon, "", false, shown ? ui::bright : ui::faded(ui::muted, 0.7F))) shown = !shown;
    };
    side_button("Scene panel", Icon::left_side, context.left_side);
    divider();
    for (std::size_t i = 0; i < tool_entries().size(); ++i) {
        const ToolEntry& entry = tool_entries()[i];
        const auto tool = static_cast<Tool>(i);
        if (tool_button(entry.name, entry.icon, std::to_string(i + 1), context.state.tool == tool))
            context.state.tool = tool;
    }
    divider();
    if (tool_button("Frame everything", Icon::frame, "Home")) context.frame(context.scene.bounds());
    if (tool_button("Screenshot", Icon::camera, "P; Shift for the panels too"))
        context.screenshot_ui = ImGui::GetIO().KeyShift;
    if (tool_button("Shortcuts", Icon::help, "F1", context.help)) context.help = !context.help;
    divider();
    side_button("Tool panel", Icon::right_side, context.right_side);
    area.top = ImGui::GetWindowPos().y + ImGui::GetWindowHeight();
    ImGui::End();
}

}  // namespace pickscope::ui

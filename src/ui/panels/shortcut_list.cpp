/// The card that lists the keys and gestures.
#include "interact/shortcuts.hpp"
#include "ui/panels/panels.hpp"

namespace pickscope::ui {
namespace {

void draw_lines(const char* title, std::span<const interact::ShortcutHelp> lines, double keys_width) {
    ImGui::BeginGroup();
    ui::strong(title);
    ImGui::Spacing();
    for (const auto& [keys, effect] : lines) {
        ui::text(keys);
        ImGui::SameLine(ui::px(keys_width));
        ui::dim(effect);
    }
    ImGui::EndGroup();
}

}  // namespace

void draw_shortcuts(Context& context) {
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {ui::px(24), ui::px(20)});
    ui::begin_card("Shortcuts", {size.x / 2, size.y / 2}, {0.5F, 0.5F}, true);
    ImGui::PopStyleVar();
    draw_lines("Camera", interact::camera_shortcuts(), 164);
    ImGui::SameLine(0, ui::px(40));
    draw_lines("Selection and window", interact::other_shortcuts(), 96);
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left) && ImGui::IsWindowHovered()) context.help = false;
    ImGui::End();
}

}  // namespace pickscope::ui

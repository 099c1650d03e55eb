#include "viewer/shortcuts.hpp"

#include <algorithm>
#include <span>

#include "viewer/panels/panels.hpp"
#include "viewer/ui/widgets.hpp"

namespace pickscope::viewer {
namespace {

struct Line {
    const char* keys;
    const char* effect;
};

constexpr std::array<Line, 13> camera_lines{{
    {"Drag", "Turn"},
    {"Right drag, Shift+drag", "Pan"},
    {"Middle drag, Alt+drag", "Turn, with any tool"},
    {"Wheel", "Zoom toward the cursor"},
    {"Double click", "Orbit that point"},
    {"Arrow keys", "Turn"},
    {"W A S D, Q E", "Walk, in first person"},
    {"F", "Frame the selection"},
    {"Home", "Frame everything"},
    {"X, Y, Z", "Look from that axis"},
    {"Shift+X, Y, Z", "From the other side"},
    {"O", "Orthographic"},
    {"Ctrl+C, Ctrl+V", "Copy, paste the view"},
}};

constexpr std::array<Line, 15> other_lines{{
    {"Click", "Select"},
    {"Shift+click", "Add"},
    {"Ctrl+click", "Subtract"},
    {"Alt+click", "The surface behind"},
    {"1 to 6", "Choose a tool"},
    {"Ctrl+I", "Invert the selection"},
    {"Delete", "Hide the selected cells"},
    {"Esc", "Cancel, or select nothing"},
    {"Space", "Play, pause"},
    {"H", "Hide the panels"},
    {"P", "Screenshot of the scene"},
    {"Shift+P", "Screenshot of the window"},
    {"Drop a file", "Load it"},
    {"F1, ?", "This list"},
    {"Ctrl+Q", "Close"},
}};

void draw_lines(const char* title, std::span<const Line> lines, double keys_width) {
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

void run_with_ctrl(Context& context, int key) {
    if (key == GLFW_KEY_C) context.copy_view();
    if (key == GLFW_KEY_V) context.paste_view();
    if (key == GLFW_KEY_I) context.selection.invert();
    if (key == GLFW_KEY_Q || key == GLFW_KEY_W) context.quit = true;
}

void escape(Context& context, Gestures& gestures) {
    if (context.help) {
        context.help = false;
    } else if (!gestures.cancel()) {
        context.clear_selection();
    }
}

}  // namespace

void run_shortcut(Context& context, Gestures& gestures, const Event& key) {
    if ((key.modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0) return run_with_ctrl(context, key.code);
    const bool shift = (key.modifiers & GLFW_MOD_SHIFT) != 0;
    if (const int tool = key.code - GLFW_KEY_1; tool >= 0 && tool < std::ssize(gestures.tools())) {
        context.state.tool = static_cast<Tool>(tool);
    }
    if (key.code >= GLFW_KEY_X && key.code <= GLFW_KEY_Z) {
        Vec3 direction{};
        direction.at(key.code - GLFW_KEY_X) = shift ? -1 : 1;
        context.navigator.look_from(direction);
    }
    switch (key.code) {
        case GLFW_KEY_F: return context.frame_selection();
        case GLFW_KEY_HOME: return context.frame(context.scene.bounds());
        case GLFW_KEY_O: return context.navigator.set_orthographic(!context.view.camera().ortho);
        case GLFW_KEY_DELETE: return hide_selected_cells(context);
        case GLFW_KEY_ESCAPE: return escape(context, gestures);
        case GLFW_KEY_SPACE: return toggle_playback(context);
        case GLFW_KEY_H: context.panels = !context.panels; return;
        case GLFW_KEY_P: context.screenshot_ui = shift; return;
        case GLFW_KEY_F1:
        case GLFW_KEY_SLASH: context.help = !context.help; return;
        default: return;
    }
}

bool steer(Context& context, double seconds) {
    const ImGuiIO& io = ImGui::GetIO();
    if (io.WantTextInput || io.KeyCtrl) return false;
    const double pace = std::min(seconds, 0.25) * (io.KeyShift ? 3 : 1);
    const auto axis = [&](int less, int more) { return pace * (int{io.KeysDown[more]} - int{io.KeysDown[less]}); };

    const double pixels = 0.4 * context.view.height();
    const Vec2 turn{pixels * axis(GLFW_KEY_LEFT, GLFW_KEY_RIGHT), pixels * axis(GLFW_KEY_UP, GLFW_KEY_DOWN)};
    const Vec3 step{0.4 * axis(GLFW_KEY_A, GLFW_KEY_D), 0.4 * axis(GLFW_KEY_Q, GLFW_KEY_E),
                    0.4 * axis(GLFW_KEY_S, GLFW_KEY_W)};
    const bool turns = turn != Vec2{};
    const bool walks = step != Vec3{} && context.state.navigation == Navigation::first_person;
    if (turns) context.navigator.turn(context.state.navigation, turn);
    if (walks) context.navigator.walk(step);
    return turns || walks;
}

void draw_shortcuts(Context& context) {
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {ui::px(24), ui::px(20)});
    ui::begin_card("Shortcuts", {size.x / 2, size.y / 2}, {0.5F, 0.5F}, true);
    ImGui::PopStyleVar();
    draw_lines("Camera", camera_lines, 164);
    ImGui::SameLine(0, ui::px(40));
    draw_lines("Selection and window", other_lines, 96);
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left) && ImGui::IsWindowHovered()) context.help = false;
    ImGui::End();
}

}  // namespace pickscope::viewer

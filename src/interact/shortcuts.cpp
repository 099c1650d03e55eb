#include "interact/shortcuts.hpp"

#include <algorithm>

namespace pickscope::interact {
namespace {

constexpr std::array<ShortcutHelp, 13> camera_lines{{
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

constexpr std::array<ShortcutHelp, 15> other_lines{{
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

void run_with_ctrl(Context& context, const std::string& key) {
    if (key == "c") context.copy_view();
    if (key == "v") context.paste_view();
    if (key == "i") context.selection.invert();
    if (key == "q" || key == "w") context.quit = true;
}

void escape(Context& context, Gestures& gestures) {
    if (context.help) {
        context.help = false;
    } else if (!gestures.cancel()) {
        context.clear_selection();
    }
}

}  // namespace

std::span<const ShortcutHelp> camera_shortcuts() { return camera_lines; }
std::span<const ShortcutHelp> other_shortcuts() { return other_lines; }

void run_shortcut(Context& context, Gestures& gestures, const Event& event) {
    const std::string& key = event.key;
    if (event.ctrl) return run_with_ctrl(context, key);
    Navigator& navigator = context.viewport().navigator;
    const char letter = key.size() == 1 ? key[0] : '\0';
    if (letter >= '1' && letter - '1' < gestures.tool_count()) context.state.tool = static_cast<Tool>(letter - '1');
    if (letter >= 'x' && letter <= 'z') {
        Vec3 direction{};
        direction.at(letter - 'x') = event.shift ? -1 : 1;
        navigator.look_from(direction);
    }
    if (key == "f") context.frame_selection();
    if (key == "home") context.frame(context.scene.bounds());
    if (key == "o") navigator.set_orthographic(!context.view.camera().ortho);
    if (key == "delete") context.hide_selected_cells();
    if (key == "escape") escape(context, gestures);
    if (key == " ") context.playback.toggle();
    if (key == "h") context.panels = !context.panels;
    if (key == "p") context.screenshot_ui = event.shift;
    if (key == "f1" || key == "?" || key == "/") context.help = !context.help;
}

void Steering::handle(const Event& event) {
    constexpr std::array keys{"arrowleft", "arrowright", "arrowup", "arrowdown", "a", "d", "q", "e", "s", "w"};
    if (event.kind == EventKind::key_down && std::ranges::count(keys, event.key) > 0) held_.insert(event.key);
    if (event.kind == EventKind::key_up) held_.erase(event.key);
    if (event.kind == EventKind::focus_lost) held_.clear();
}

bool Steering::advance(Context& context, double seconds) const {
    const State& state = context.state;
    if (held_.empty() || state.mouse.ctrl) return false;
    const double pace = std::min(seconds, 0.25) * (state.mouse.shift ? 3 : 1);
    const auto axis = [&](const char* less, const char* more) {
        return pace * (int{held_.contains(more)} - int{held_.contains(less)});
    };

    const double pixels = 0.4 * context.view.height();
    const Vec2 turn{pixels * axis("arrowleft", "arrowright"), pixels * axis("arrowup", "arrowdown")};
    const Vec3 step{0.4 * axis("a", "d"), 0.4 * axis("q", "e"), 0.4 * axis("s", "w")};
    const bool turns = turn != Vec2{};
    const bool walks = step != Vec3{} && state.navigation == Navigation::first_person;
    if (turns) context.viewport().navigator.turn(state.navigation, turn);
    if (walks) context.viewport().navigator.walk(step);
    return turns || walks;
}

}  // namespace pickscope::interact

#include "viewer/user.hpp"

#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <sstream>

#include "scene/access.hpp"
#include "ui/viewer_node.hpp"

namespace pickscope::test {
namespace {

/// The events with a modifier key held down around them.
std::vector<Event> holding(const std::string& held, std::vector<Event> events) {
    if (held.empty()) return events;
    const std::string key = held == "shift" ? "Shift" : held == "ctrl" ? "Control" : "Alt";
    events.insert(events.begin(), {.kind = EventKind::key_down, .key = key});
    for (Event& event : events) (held == "shift" ? event.shift : held == "ctrl" ? event.ctrl : event.alt) = true;
    events.push_back({.kind = EventKind::key_up, .key = key});
    return events;
}

/// Mice move by whole pixels.
Event mouse_event(EventKind kind, Vec2 at, MouseButton button = MouseButton::left) {
    return {.kind = kind, .position = {std::trunc(at[0]), std::trunc(at[1])}, .button = button};
}

std::vector<Event> pressed_along(const std::vector<Vec2>& path, MouseButton button) {
    std::vector<Event> events;
    events.reserve(path.size() + 2);
    for (const Vec2& point : path) events.push_back(mouse_event(EventKind::move, point));
    events.insert(events.begin() + 1, mouse_event(EventKind::press, path[0], button));
    return events;
}

/// A key goes down, types its character if it has one, and comes up.
std::vector<Event> keystroke(const std::string& key, bool types) {
    std::vector<Event> events{{.kind = EventKind::key_down, .key = key}};
    if (types && key.size() == 1) events.push_back({.kind = EventKind::text, .text = key});
    events.push_back({.kind = EventKind::key_up, .key = key});
    return events;
}

std::optional<Vec2> locate(const Viewer& viewer, const std::string& label) {
    return detail::Access::node(viewer)->front_end->session().locate(label);
}

}  // namespace

void User::move(Vec2 to) { perform({mouse_event(EventKind::move, to)}); }
void User::click(Vec2 at, const std::string& held) { drag({at}, held); }
void User::grab(const std::vector<Vec2>& path) { perform(pressed_along(path, MouseButton::left)); }
void User::let_go(Vec2 at) { perform({mouse_event(EventKind::move, at), mouse_event(EventKind::release, at)}); }

void User::drag(const std::vector<Vec2>& path, const std::string& held, MouseButton button) {
    std::vector<Event> events = pressed_along(path, button);
    events.push_back(mouse_event(EventKind::release, path.back(), button));
    perform(holding(held, events));
}

void User::wheel(Vec2 at, int notches) {
    Event notch = mouse_event(EventKind::wheel, at);
    notch.notches = notches > 0 ? 1 : -1;
    std::vector<Event> events(1 + std::abs(notches), notch);
    events[0] = mouse_event(EventKind::move, at);
    perform(events);
}

void User::press(const std::string& keys) {
    std::vector<Event> events;
    std::istringstream words(keys);
    for (std::string word; words >> word;) {
        const std::size_t plus = word.find('+');
        const std::string held = plus == std::string::npos ? "" : word.substr(0, plus);
        const std::vector<Event> more = holding(held, keystroke(word.substr(plus + 1), held.empty()));
        events.insert(events.end(), more.begin(), more.end());
    }
    perform(events);
}

void User::type(const std::string& text) {
    std::vector<Event> events;
    for (const char letter : text) {
        const std::vector<Event> more = keystroke({letter}, true);
        events.insert(events.end(), more.begin(), more.end());
    }
    perform(events);
}

void User::hold(const std::string& key, bool down) {
    const Event event{.kind = down ? EventKind::key_down : EventKind::key_up, .key = key};
    perform({event});
}

void User::resize(int width, int height) {
    const Event event{.kind = EventKind::resize, .width = width, .height = height};
    perform({event});
}

bool User::sees(const std::string& label) const { return locate(viewer_, label).has_value(); }

Vec2 User::find(const std::string& label) {
    tick();  // The test may have changed the scene, and so the layout.
    wait_for([&] { return sees(label); }, label);
    return locate(viewer_, label).value_or(Vec2{});
}

std::string User::paste() {
    std::string text;
    viewer_.add_panel("Scratch", [&](Panel& panel) { text = panel.input("Pasted", text); });
    tick();
    click_on("Pasted");
    press("ctrl+v Enter");
    viewer_.remove_panel("Scratch");
    return text;
}

void User::wait_for(const std::function<bool()>& condition, const std::string& what) {
    bool goes_on = true;
    for (const double start = interact::now(); !condition(); goes_on = tick(0.02)) {
        if (!goes_on || interact::now() - start > patience) throw std::runtime_error("waited in vain for " + what);
    }
}

void User::wait_for_screen(const Image& image) {
    wait_for([&] {
        wait_for_rest();
        return screen().rgba == image.rgba;
    });
}

interact::State& state_of(const Viewer& viewer) { return *detail::Access::node(viewer); }

void write_square(const std::string& path) {
    std::ofstream(path) << "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0.5 0.5 0.2\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n";
}

double distance(const Vec3& a, const Vec3& b) { return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]); }

Structure add_grid(Scene& scene, const std::string& name, double z) {
    constexpr int side = grid_side + 1;
    std::vector<Vec3> vertices;
    std::vector<std::array<int, 4>> quads;
    for (int i = 0; i < side * side; ++i) {
        const int row = i / side;
        vertices.push_back({2.0 * (i % side) / grid_side - 1, 2.0 * row / grid_side - 1, z});
        if (row > 0 && i % side > 0) quads.push_back({i - side - 1, i - side, i, i - 1});
    }
    return scene.add_mesh(name, vertices, quads);
}

void Opened::open(const ViewerOptions& options) {
    scene.add_group("upper").add(front);
    View view(scene, {.style = Style::plain});
    view.look_at({0.9, 0.7, 5}, {0, 0, 0});
    viewer.emplace(view, options);
    state_of(*viewer).slow_frame = HUGE_VAL;  // The machine's speed must not decide which frames are drafts.
    viewer->on_click([this](const Click& click) { clicks.push_back(click); });
    user = make_user(*viewer);
}

View Opened::headless() const {
    View view(scene, {.style = Style::plain});
    view.set_viewpoint(viewer->view().viewpoint());
    return view;
}

Hit Opened::hit_at(Vec2 pixel) const {
    const std::optional<Hit> hit = headless().pick(pixel[0], pixel[1]);
    if (!hit) throw std::runtime_error(fmt::format("the test aims at the background at {}, {}", pixel[0], pixel[1]));
    return *hit;
}

Selection Opened::only(const std::vector<Hit>& hits) const {
    Selection selection(scene);
    for (const Hit& hit : hits) selection.add(hit);
    return selection;
}

void Opened::expect_selection(const Selection& expected) const {
    EXPECT_GT(expected.size(), 0U);
    EXPECT_EQ(selection_to_json(viewer->view().selection()), selection_to_json(expected));
}

}  // namespace pickscope::test

/// A user who works a viewer, whatever its front end.
#pragma once

#include <gtest/gtest.h>

#include <pickscope/pickscope.hpp>

#include "interact/state.hpp"

namespace pickscope::test {

/// The seconds after which waiting fails a test.
inline constexpr double patience = 180;

/// Each action returns once the viewer has handled it. `held` is "shift", "ctrl" or "alt", and keys are named as in
/// `Event`.
class User {
public:
    explicit User(Viewer viewer) : viewer_(std::move(viewer)) {}
    virtual ~User() = default;

    void move(Vec2 to);
    void click(Vec2 at, const std::string& held = "");
    void drag(const std::vector<Vec2>& path, const std::string& held = "", MouseButton button = MouseButton::left);
    void wheel(Vec2 at, int notches);

    /// Presses the left button and moves along the rest of the path. `let_go` ends the drag.
    void grab(const std::vector<Vec2>& path);
    void let_go(Vec2 at);

    /// Presses and releases keys in turn: "ctrl+v Enter".
    void press(const std::string& keys);
    void type(const std::string& text);
    void hold(const std::string& key, bool down);
    void resize(int width, int height);

    /// Waits for the control with this label to appear, and says where it is.
    Vec2 find(const std::string& label);
    void click_on(const std::string& label) { click(find(label)); }
    [[nodiscard]] bool sees(const std::string& label) const;

    /// The clipboard, through a text field of the viewer itself.
    std::string paste();

    /// Ticks until something holds, and fails the test if it never does.
    void wait_for(const std::function<bool()>& condition, const std::string& what = "a condition");

    /// Ticks until the screen shows exactly this.
    void wait_for_screen(const Image& image);

    /// Ticks until the viewer has stopped drawing.
    virtual void wait_for_rest() = 0;

    /// Runs the viewer once, and waits at most so many seconds. False if it says that nothing more will happen.
    virtual bool tick(double timeout = 0) = 0;

    /// What the front end shows.
    [[nodiscard]] virtual Image screen() const = 0;

    /// How many frames the front end has been given.
    [[nodiscard]] virtual std::uint64_t frames() const = 0;

protected:
    /// Makes the events happen, and has the viewer handle them.
    virtual void perform(const std::vector<Event>& events) = 0;

    Viewer viewer_;
};

/// Opens a viewer. One test program has `embedded_user.cpp`, which sends events and needs no display. The other has
/// `desktop.cpp`, which moves the mouse of an X server.
std::unique_ptr<User> make_user(const Viewer& viewer);

interact::State& state_of(const Viewer& viewer);

/// The side of the grids below, in quads.
inline constexpr int grid_side = 12;

/// Adds a grid of quads from -1 to 1 in x and y.
Structure add_grid(Scene& scene, const std::string& name, double z);

/// Writes an OBJ file of four triangles.
void write_square(const std::string& path);

double distance(const Vec3& a, const Vec3& b);

/// A viewer of 1000x600 on two grids: "front", in the group "upper", hides the middle of "back".
class Opened : public testing::Test {
protected:
    void open(const ViewerOptions& options = {.width = 1000, .height = 600});
    void SetUp() override { open(); }

    /// A view that never had a viewer, with the same camera and size.
    [[nodiscard]] View headless() const;
    [[nodiscard]] Hit hit_at(Vec2 pixel) const;
    [[nodiscard]] Selection only(const std::vector<Hit>& hits) const;
    void expect_selection(const Selection& expected) const;
    [[nodiscard]] Camera camera() const { return viewer->view().camera(); }

    Scene scene;
    Structure front = add_grid(scene, "front", 0.3);
    Structure back = add_grid(scene, "back", -0.3);
    std::optional<Viewer> viewer;
    std::unique_ptr<User> user;
    std::vector<Click> clicks;
};

}  // namespace pickscope::test

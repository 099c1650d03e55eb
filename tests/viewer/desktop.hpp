/// An X server for the tests alone, and a user who sits at it.
#pragma once

#include <gtest/gtest.h>

#include <cstdio>
#include <pickscope/pickscope.hpp>

namespace pickscope::test {

/// Starts Xvfb at first use, points `DISPLAY` at it, and sets the scale that desktops announce as `Xft.dpi`.
/// A process reads that only once, with its first window.
void use_desktop(double scale = 1);

/// Runs a command line, fails the test unless it succeeds, and returns what it printed.
std::string output_of(const std::string& command);

/// The path of a program that was built, in quotes.
std::string program(const std::string& name);

/// The one window whose title starts with "Pickscope". Positions are in its own pixels.
class DesktopWindow {
public:
    /// Waits for it to appear, and moves it away from the screen's corner.
    DesktopWindow();

    /// Runs xdotool. In `commands`, "@" stands for moving the mouse to the two numbers that follow.
    void xdotool(const std::string& commands) const;
    void resize(int width, int height) const;

    /// What the X server shows of it.
    [[nodiscard]] Image pixels() const;

    // What a window manager or a file manager would do.

    void set_minimized(bool minimized) const;
    void ask_to_close() const;
    void drop(const std::vector<std::filesystem::path>& files, const std::function<void()>& tick) const;

private:
    unsigned long id_ = 0;
};

/// A viewer in this process, and the actions of a user. Each returns once the viewer has handled it.
class User {
public:
    explicit User(const Viewer& viewer);

    void act(const std::string& commands);
    void move(Vec2 to);

    /// `held` is a key for xdotool, such as "shift".
    void click(Vec2 at, const std::string& held = "");
    void drag(const std::vector<Vec2>& path, const std::string& held = "", int button = 1);
    void press(const std::string& keys) { act("key " + keys); }

    /// Waits for the control with this label to appear, and says where it is.
    Vec2 find(const std::string& label);
    void click_on(const std::string& label) { click(find(label)); }
    [[nodiscard]] bool sees(const std::string& label) const;

    /// Ticks until something holds, and fails the test if it never does.
    void wait_for(const std::function<bool()>& condition, const std::string& what = "a condition");

    /// Ticks until the window has drawn nothing for a while.
    void wait_for_rest();

    /// Ticks until the X server shows exactly this.
    void wait_for_screen(const Image& image);

    [[nodiscard]] std::uint64_t frames() const;
    [[nodiscard]] const DesktopWindow& window() const { return window_; }

private:
    void catch_up();

    Viewer viewer_;
    DesktopWindow window_;
};

/// The side of the grids below, in quads.
inline constexpr int grid_side = 12;

/// Adds a grid of quads from -1 to 1 in x and y.
Structure add_grid(Scene& scene, const std::string& name, double z);

/// A window of 1000x600 on two grids: "front", in the group "upper", hides the middle of "back".
class Windowed : public testing::Test {
protected:
    void open(const ViewerOptions& options = {.width = 1000, .height = 600});
    void SetUp() override { open(); }

    /// A view that never had a window, with the same camera and size.
    [[nodiscard]] View headless() const;
    [[nodiscard]] Hit hit_at(Vec2 pixel) const;
    void expect_selection(const Selection& expected) const;
    [[nodiscard]] Camera camera() const { return viewer->view().camera(); }

    Scene scene;
    Structure front = add_grid(scene, "front", 0.3);
    Structure back = add_grid(scene, "back", -0.3);
    std::optional<Viewer> viewer;
    std::optional<User> user;
    std::vector<Click> clicks;
};

}  // namespace pickscope::test

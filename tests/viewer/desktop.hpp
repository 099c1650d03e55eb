/// An X server for the tests alone, and a user who sits at it.
#pragma once

#include "viewer/user.hpp"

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

    [[nodiscard]] unsigned long id() const { return id_; }

    /// Runs xdotool. In `commands`, "@" stands for moving the mouse to the two numbers that follow.
    void xdotool(const std::string& commands) const;

    /// What the X server shows of it.
    [[nodiscard]] Image pixels() const;

    // What a window manager or a file manager would do.

    void set_minimized(bool minimized) const;
    void ask_to_close() const;
    void drop(const std::vector<std::filesystem::path>& files, const std::function<void()>& tick) const;

private:
    unsigned long id_ = 0;
};

/// The window of the test's own viewer.
const DesktopWindow& window_of(const User& user);

}  // namespace pickscope::test

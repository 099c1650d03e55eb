/// The system's window, and its input as a queue, so that no quick click or short drag is lost between slow frames.
#pragma once

#include <deque>
#include <memory>
#include <pickscope/viewer.hpp>

#include "viewer/window/event.hpp"

namespace pickscope::viewer {

class Window {
public:
    /// Throws `ErrorCode::no_display` if it cannot open.
    explicit Window(const ViewerOptions& options);
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;

    [[nodiscard]] GLFWwindow* handle() const { return handle_.get(); }

    /// In pixels; 0 while it is minimised.
    [[nodiscard]] Pixel size() const;

    /// How many pixels stand for one of a display at scale 1.
    [[nodiscard]] double scale() const;

    [[nodiscard]] bool asked_to_close() const;

    /// Queues what has happened, waiting at most so many seconds if nothing has.
    void listen(double timeout);

    std::deque<Event> events;
    std::vector<std::filesystem::path> dropped;
    bool damaged = true;  ///< The system has lost some of its pixels.

private:
    void connect();
    void add(Event event);
    void add_key(int key, int action, int modifiers);

    std::unique_ptr<GLFWwindow, void (*)(GLFWwindow*)> handle_{nullptr, glfwDestroyWindow};
    std::optional<double> chosen_scale_;
    std::optional<double> deaf_since_;  ///< Unset while it waits for events.
    Vec2 cursor_{-1, -1};
    int modifiers_ = 0;
};

}  // namespace pickscope::viewer

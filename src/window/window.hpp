/// The system's window, and its input as our own events.
#pragma once

#include <memory>
#include <pickscope/viewer.hpp>

#include "interact/events.hpp"
#include "window/glfw.hpp"

namespace pickscope::window {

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

    [[nodiscard]] std::string clipboard() const;
    void set_clipboard(const std::string& text);
    void set_cursor(CursorShape cursor);

    /// Queues what has happened, waiting at most so many seconds if nothing has.
    void listen(double timeout);

    std::vector<interact::TimedEvent> events;
    std::vector<std::filesystem::path> dropped;
    bool damaged = true;  ///< The system has lost some of its pixels.

private:
    void connect();

    /// Queues an event, with the position, the modifier keys and the time.
    void add(const Event& event);
    void add_key(int key, int action, int modifiers);

    std::unique_ptr<GLFWwindow, void (*)(GLFWwindow*)> handle_{nullptr, glfwDestroyWindow};
    std::optional<double> chosen_scale_;
    std::optional<double> listened_at_;  ///< When it last looked for events. Unset while it waits for them.
    Vec2 position_{-1, -1};
    int modifiers_ = 0;  ///< GLFW's bits.
    CursorShape cursor_ = CursorShape::arrow;
};

}  // namespace pickscope::window

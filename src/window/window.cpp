#include "window/window.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pickscope/detail/process.hpp>
#include <pickscope/error.hpp>
#include <utility>

#include "base/encoding.hpp"
#include "interact/state.hpp"

namespace pickscope::window {
namespace {

[[noreturn]] void no_display() {
    const char* cause = nullptr;
    glfwGetError(&cause);
    throw Error(ErrorCode::no_display,
                fmt::format("No window can be opened ({}). With the Python package, `pickscope serve` and `ps.serve` "
                            "show the viewer in a browser, and `ps.Widget` (`pickscope[notebook]`) in a notebook. "
                            "`pickscope render` and "
                            "`View::render` make pictures without a display.",
                            cause != nullptr ? cause : "the system gave no reason"));
}

/// As `Event::key`. Empty for a key that the viewer has no use for.
std::string key_name(int key) {
    // GLFW names a key by its place on a US keyboard, and a shortcut means the letter that is printed on it.
    const char* printed = key < GLFW_KEY_ESCAPE ? glfwGetKeyName(key, 0) : nullptr;
    if (printed != nullptr && printed[0] >= 'a' && printed[0] <= 'z') return {printed[0]};
    if (key <= GLFW_KEY_GRAVE_ACCENT) return {static_cast<char>(key)};  // These have their ASCII codes.
    switch (key) {
        case GLFW_KEY_ESCAPE: return "Escape";
        case GLFW_KEY_ENTER:
        case GLFW_KEY_KP_ENTER: return "Enter";
        case GLFW_KEY_TAB: return "Tab";
        case GLFW_KEY_BACKSPACE: return "Backspace";
        case GLFW_KEY_DELETE: return "Delete";
        case GLFW_KEY_LEFT: return "ArrowLeft";
        case GLFW_KEY_RIGHT: return "ArrowRight";
        case GLFW_KEY_UP: return "ArrowUp";
        case GLFW_KEY_DOWN: return "ArrowDown";
        case GLFW_KEY_HOME: return "Home";
        case GLFW_KEY_END: return "End";
        case GLFW_KEY_F1: return "F1";
        default: return {};
    }
}

std::string to_utf8(unsigned int character) {
    std::string text;
    base::append_utf8(text, character);
    return text;
}

/// GLFW frees its cursors only when it is shut down, so each is made once for all windows.
GLFWcursor* standard_cursor(CursorShape cursor) {
    static const std::array<GLFWcursor*, 4> cursors{nullptr, glfwCreateStandardCursor(GLFW_IBEAM_CURSOR),
                                                    glfwCreateStandardCursor(GLFW_CROSSHAIR_CURSOR),
                                                    glfwCreateStandardCursor(GLFW_HAND_CURSOR)};
    return cursors.at(static_cast<std::size_t>(cursor));
}

/// 1 on X11 and Windows, whose windows are measured in pixels; more on macOS and Wayland.
double pixels_per_unit(GLFWwindow* window) {
    int units = 0;
    int pixels = 0;
    glfwGetWindowSize(window, &units, nullptr);
    glfwGetFramebufferSize(window, &pixels, nullptr);
    return units > 0 && pixels > 0 ? static_cast<double>(pixels) / units : 1;
}

Window& owner(GLFWwindow* window) { return *static_cast<Window*>(glfwGetWindowUserPointer(window)); }

}  // namespace

Window::Window(const ViewerOptions& options) : chosen_scale_(interact::chosen_scale(options)) {
    // GLFW is never shut down: Mesa remembers an X connection by its address, and fails on a new one that reuses it.
    glfwInitHint(GLFW_COCOA_CHDIR_RESOURCES, GLFW_FALSE);
#if GLFW_VERSION_MINOR >= 4
    // GLFW would look for Vulkan by itself, in fewer places. It asks only once there is a device.
    glfwInitVulkanLoader([](VkInstance instance, const char* name) { return vkGetInstanceProcAddr(instance, name); });
#endif
    if (glfwInit() != GLFW_TRUE) no_display();
    glfwDefaultWindowHints();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "Pickscope");
    const std::string title = options.title.empty() ? "Pickscope" : "Pickscope - " + options.title;
    handle_.reset(glfwCreateWindow(640, 360, title.c_str(), nullptr, nullptr));
    if (!handle_) no_display();

    // Only a window that exists tells its scale, so it gets its size before it is shown.
    Pixel room{16384, 16384};
    if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
        glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room.x, &room.y);
    }
    const auto extent = [&](int given, double usual, int most) {
        const int units = static_cast<int>((given > 0 ? given : usual * scale()) / pixels_per_unit(handle()));
        return std::max(given > 0 || most <= 0 ? units : std::min(units, most), 1);
    };
    glfwSetWindowSize(handle(), extent(options.width, 1280, room.x), extent(options.height, 720, room.y));
    connect();
    glfwShowWindow(handle());
}

void Window::connect() {
    glfwSetWindowUserPointer(handle(), this);
    glfwSetCursorPosCallback(handle(), [](GLFWwindow* window, double x, double y) {
        const double ratio = pixels_per_unit(window);
        owner(window).position_ = {ratio * x, ratio * y};
        owner(window).add({EventKind::move});
    });
    glfwSetCursorEnterCallback(handle(), [](GLFWwindow* window, int entered) {
        if (entered == GLFW_FALSE) owner(window).add({EventKind::leave});
    });
    glfwSetMouseButtonCallback(handle(), [](GLFWwindow* window, int button, int action, int modifiers) {
        owner(window).modifiers_ = modifiers;
        if (button > GLFW_MOUSE_BUTTON_MIDDLE) return;
        owner(window).add({.kind = action == GLFW_PRESS ? EventKind::press : EventKind::release,
                           .button = static_cast<MouseButton>(button)});
    });
    glfwSetScrollCallback(handle(), [](GLFWwindow* window, double /*sideways*/, double notches) {
        owner(window).add({.kind = EventKind::wheel, .notches = notches});
    });
    glfwSetKeyCallback(handle(), [](GLFWwindow* window, int key, int /*scancode*/, int action, int modifiers) {
        if (key != GLFW_KEY_UNKNOWN && action != GLFW_REPEAT) owner(window).add_key(key, action, modifiers);
    });
    glfwSetCharCallback(handle(), [](GLFWwindow* window, unsigned int character) {
        owner(window).add({.kind = EventKind::text, .text = to_utf8(character)});
    });
    glfwSetDropCallback(handle(), [](GLFWwindow* window, int count, const char** paths) {
        for (int i = 0; i < count; ++i) owner(window).dropped.push_back(detail::path_from(paths[i]));
    });
    glfwSetWindowRefreshCallback(handle(), [](GLFWwindow* window) { owner(window).damaged = true; });
}

void Window::add(const Event& event) {
    const double time = interact::now();
    interact::TimedEvent timed{event, listened_at_.value_or(time), time};
    timed.position = position_;
    timed.shift = (modifiers_ & GLFW_MOD_SHIFT) != 0;
    timed.ctrl = (modifiers_ & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0;
    timed.alt = (modifiers_ & GLFW_MOD_ALT) != 0;
    events.push_back(std::move(timed));
}

void Window::add_key(int key, int action, int modifiers) {
    // X11 reports the modifiers as they were before the key, which matters when the key is one of them.
    if (key >= GLFW_KEY_LEFT_SHIFT && key <= GLFW_KEY_RIGHT_SUPER) {
        const int own = 1 << ((key - GLFW_KEY_LEFT_SHIFT) % 4);
        modifiers = action == GLFW_PRESS ? modifiers | own : modifiers & ~own;
    }
    modifiers_ = modifiers;
    add({.kind = action == GLFW_PRESS ? EventKind::key_down : EventKind::key_up, .key = key_name(key)});
}

Pixel Window::size() const {
    Pixel size;
    if (glfwGetWindowAttrib(handle(), GLFW_ICONIFIED) == GLFW_FALSE) glfwGetFramebufferSize(handle(), &size.x, &size.y);
    return size;
}

double Window::scale() const {
    float scale = 1;
    glfwGetWindowContentScale(handle(), &scale, nullptr);
    return chosen_scale_.value_or(std::clamp(scale, 0.5F, 4.0F));
}

bool Window::asked_to_close() const { return glfwWindowShouldClose(handle()) == GLFW_TRUE; }

std::string Window::clipboard() const {
    const char* text = glfwGetClipboardString(handle());
    return text != nullptr ? text : "";
}

void Window::set_clipboard(const std::string& text) { glfwSetClipboardString(handle(), text.c_str()); }

void Window::set_cursor(CursorShape cursor) {
    if (std::exchange(cursor_, cursor) != cursor) glfwSetCursor(handle(), standard_cursor(cursor));
}

void Window::listen(double timeout) {
    glfwPollEvents();
    listened_at_.reset();
    if (timeout > 0 && events.empty() && dropped.empty() && !asked_to_close()) glfwWaitEventsTimeout(timeout);
    listened_at_ = interact::now();
}

}  // namespace pickscope::window

#include "viewer/window/window.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <pickscope/error.hpp>

#include "base/environment.hpp"
#include "viewer/state.hpp"

namespace pickscope::viewer {
namespace {

[[noreturn]] void no_display() {
    const char* cause = nullptr;
    glfwGetError(&cause);
    throw Error(ErrorCode::no_display,
                fmt::format("No window can be opened ({}). `pickscope render` and `View::render` make pictures "
                            "without a display.",
                            cause != nullptr ? cause : "the system gave no reason"));
}

std::optional<double> scale_from_environment() {
    const std::string text = base::environment("PICKSCOPE_SCALE");
    if (text.empty()) return {};
    const double scale = std::strtod(text.c_str(), nullptr);
    if (scale >= 0.5 && scale <= 4) return scale;
    throw Error(ErrorCode::invalid_argument, fmt::format("PICKSCOPE_SCALE: expected 0.5 to 4, got '{}'.", text));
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

Window::Window(const ViewerOptions& options) : chosen_scale_(options.scale ? options.scale : scale_from_environment()) {
    // GLFW is never shut down: Mesa remembers an X connection by its address, and fails on a new one that reuses it.
    glfwInitHint(GLFW_COCOA_CHDIR_RESOURCES, GLFW_FALSE);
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
    using Kind = Event::Kind;
    glfwSetWindowUserPointer(handle(), this);
    glfwSetCursorPosCallback(handle(), [](GLFWwindow* window, double x, double y) {
        const double ratio = pixels_per_unit(window);
        owner(window).cursor_ = {ratio * x, ratio * y};
        owner(window).add({Kind::move});
    });
    glfwSetCursorEnterCallback(handle(), [](GLFWwindow* window, int entered) {
        if (entered == GLFW_FALSE) owner(window).add({Kind::leave});
    });
    glfwSetMouseButtonCallback(handle(), [](GLFWwindow* window, int button, int action, int modifiers) {
        owner(window).modifiers_ = modifiers;
        if (button > GLFW_MOUSE_BUTTON_MIDDLE) return;
        owner(window).add({.kind = action == GLFW_PRESS ? Kind::press : Kind::release, .code = button});
    });
    glfwSetScrollCallback(handle(), [](GLFWwindow* window, double /*sideways*/, double notches) {
        owner(window).add({.kind = Kind::scroll, .amount = notches});
    });
    glfwSetKeyCallback(handle(), [](GLFWwindow* window, int key, int /*scancode*/, int action, int modifiers) {
        if (key != GLFW_KEY_UNKNOWN && action != GLFW_REPEAT) owner(window).add_key(key, action, modifiers);
    });
    glfwSetCharCallback(handle(), [](GLFWwindow* window, unsigned int character) {
        owner(window).add({.kind = Kind::text, .code = static_cast<int>(character)});
    });
    glfwSetDropCallback(handle(), [](GLFWwindow* window, int count, const char** paths) {
        owner(window).dropped.insert(owner(window).dropped.end(), paths, paths + count);
    });
    glfwSetWindowRefreshCallback(handle(), [](GLFWwindow* window) { owner(window).damaged = true; });
}

void Window::add(Event event) {
    event.position = cursor_;
    event.modifiers = modifiers_;
    event.latest = now();
    event.earliest = deaf_since_.value_or(event.latest);
    events.push_back(event);
}

void Window::add_key(int key, int action, int modifiers) {
    // X11 reports the modifiers as they were before the key, which matters when the key is one of them.
    if (key >= GLFW_KEY_LEFT_SHIFT && key <= GLFW_KEY_RIGHT_SUPER) {
        const int own = 1 << ((key - GLFW_KEY_LEFT_SHIFT) % 4);
        modifiers = action == GLFW_PRESS ? modifiers | own : modifiers & ~own;
    }
    modifiers_ = modifiers;

    // GLFW names a key by its place on a US keyboard, and a shortcut means the letter that is printed on it.
    const char* name = key < GLFW_KEY_ESCAPE ? glfwGetKeyName(key, 0) : nullptr;
    if (name != nullptr && name[0] >= 'a' && name[0] <= 'z') key = GLFW_KEY_A + (name[0] - 'a');
    add({.kind = action == GLFW_PRESS ? Event::Kind::key_down : Event::Kind::key_up, .code = key});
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

void Window::listen(double timeout) {
    glfwPollEvents();
    deaf_since_.reset();
    if (timeout > 0 && events.empty() && dropped.empty() && !asked_to_close()) glfwWaitEventsTimeout(timeout);
    deaf_since_ = now();
}

}  // namespace pickscope::viewer

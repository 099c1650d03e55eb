// Xlib's macros, such as `None` and `Status`, would spoil other sources, so this one is compiled alone.
#include "window/x11_output.hpp"

#if defined(__linux__) && __has_include(<X11/extensions/Xrandr.h>) && !defined(PICKSCOPE_NO_X11)
#include "base/os/os.hpp"
#include "ui/painting/image_output.hpp"
#include "window/glfw.hpp"

#define GLFW_EXPOSE_NATIVE_X11
#include <GLFW/glfw3native.h>

namespace pickscope::window {
namespace {

/// GLFW has loaded the library by now. Linking to it would load it into programs that open no window too.
#define XLIB(function) \
    reinterpret_cast<decltype(&(function))>(base::os::find_symbol(base::os::open_library("libX11.so.6"), #function))

class X11Output : public ui::ImageOutput {
public:
    X11Output(Display* display, ::Window window)
        : ImageOutput(VK_FORMAT_B8G8R8A8_UNORM), display_(display), window_(window) {}

    bool present(const ui::Layers& layers, Pixel size) override {
        ImageOutput::present(layers, size);
        // Xlib only reads the pixels, and each has its blue byte first, as the window's do.
        XImage frame{.width = size.x,
                     .height = size.y,
                     .format = ZPixmap,
                     .data = reinterpret_cast<char*>(const_cast<std::uint8_t*>(image()->rgba.data())),
                     .byte_order = LSBFirst,
                     .bitmap_unit = 32,
                     .bitmap_pad = 32,
                     .depth = 24,
                     .bits_per_pixel = 32};
        init_image_(&frame);
        put_image_(display_, window_, DefaultGC(display_, DefaultScreen(display_)), &frame, 0, 0, 0, 0, size.x, size.y);
        flush_(display_);
        return true;
    }

private:
    Display* display_;
    ::Window window_;
    decltype(&XInitImage) init_image_ = XLIB(XInitImage);
    decltype(&XPutImage) put_image_ = XLIB(XPutImage);
    decltype(&XFlush) flush_ = XLIB(XFlush);
};

}  // namespace

std::unique_ptr<ui::Output> x11_output(GLFWwindow* window) {
    Display* display = glfwGetX11Display();
    if (display == nullptr) return nullptr;
    const int screen = DefaultScreen(display);
    if (DefaultDepth(display, screen) != 24 || DefaultVisual(display, screen)->blue_mask != 0xFF) return nullptr;
    return std::make_unique<X11Output>(display, glfwGetX11Window(window));
}

}  // namespace pickscope::window
#else
std::unique_ptr<pickscope::ui::Output> pickscope::window::x11_output(GLFWwindow* /*window*/) { return nullptr; }
#endif

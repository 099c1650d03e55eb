#pragma once

#include <memory>

#include "ui/painting/output.hpp"

struct GLFWwindow;

namespace pickscope::window {

/// Shows frames by sending their pixels to the X server, for a driver that cannot draw to windows. The bundled one is
/// built so, because it would else need X11's libraries just to load. Null unless the window is one of X11 in 24-bit
/// colour.
std::unique_ptr<ui::Output> x11_output(GLFWwindow* window);

}  // namespace pickscope::window

#pragma once

#include "ui/session.hpp"

namespace pickscope::window {

/// Opens a viewer in a window of the desktop. Throws `ErrorCode::no_display` if it cannot.
std::unique_ptr<ui::FrontEnd> open_window(interact::State& state);

}  // namespace pickscope::window

#pragma once

#include "viewer/gestures.hpp"

namespace pickscope::viewer {

/// Does what a key stands for, if anything.
void run_shortcut(Context& context, Gestures& gestures, const Event& key);

/// Moves the camera for the keys that are held down, and says whether any is.
bool steer(Context& context, double seconds);

/// The overlay that lists the keys and gestures.
void draw_shortcuts(Context& context);

}  // namespace pickscope::viewer

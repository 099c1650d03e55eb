#pragma once

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <pickscope/types.hpp>

namespace pickscope::viewer {

/// One thing that the user did. Buttons, keys and modifiers have GLFW's numbers.
struct Event {
    enum class Kind : std::uint8_t { move, leave, press, release, scroll, key_down, key_up, text };

    Kind kind = Kind::move;
    Vec2 position{};  ///< Of the cursor at that moment, in the pixels of the picture.
    int code = 0;     ///< The button, the key as the layout names it, or the character.
    int modifiers = 0;
    double amount = 0;  ///< Notches of the wheel.

    /// It happened between these times, which are far apart if it came during a slow frame.
    double earliest = 0;
    double latest = 0;
};

}  // namespace pickscope::viewer

/// What the keys do.
#pragma once

#include <set>
#include <span>

#include "interact/gestures.hpp"

namespace pickscope::interact {

/// Does what a key stands for, if anything.
void run_shortcut(Context& context, Gestures& gestures, const Event& event);

/// Moves the camera for as long as the arrow keys, or those for walking, are held down.
class Steering {
public:
    void handle(const Event& event);

    /// Says whether it moved the camera.
    bool advance(Context& context, double seconds) const;

private:
    std::set<std::string> held_;
};

/// A line of the list that F1 shows.
struct ShortcutHelp {
    const char* keys;
    const char* effect;
};

std::span<const ShortcutHelp> camera_shortcuts();
std::span<const ShortcutHelp> other_shortcuts();

}  // namespace pickscope::interact

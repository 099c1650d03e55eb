#pragma once

#include "interact/frame_history.hpp"
#include "interact/look_through.hpp"
#include "interact/navigator.hpp"

namespace pickscope::interact {

/// A view in the viewer's picture, and what moves its camera.
struct Viewport {
    explicit Viewport(const View& shown) : view(shown), navigator(shown), history(shown) {}

    /// Advances the camera by itself, and says whether it is in flight.
    bool update() {
        look_through.update(navigator, view);
        return navigator.update();
    }

    View view;
    Navigator navigator;
    FrameHistory history;
    LookThrough look_through;
};

}  // namespace pickscope::interact

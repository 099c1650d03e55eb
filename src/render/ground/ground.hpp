/// The pass that draws the ground under the scene: a soft shadow, and as the look asks a grid and a reflection.
#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// The square of the ground that the scene's shadow falls within, in world space.
struct GroundSquare {
    glm::dvec3 center{0};
    glm::dmat3 axes{1};  ///< Two along the ground, then up.
    double half_size = 0;

    bool operator==(const GroundSquare&) const = default;
};

/// Unset if there is no ground to see, as when the camera is below it. An unset `look.ground_up` is +y.
std::optional<GroundSquare> ground_square(const Frame& frame, const Look& look);

/// Sets the ground's part of the uniforms.
void set_ground_uniforms(const GroundSquare& square, const Frame& frame, LookData& data);

/// Fills the canvas's backdrop target, if there is a ground to see. Call it before anything else is drawn: a reflection
/// borrows the colour and G-buffer targets.
void draw_ground(Job& job, const Look& look, const Canvas& canvas);

}  // namespace pickscope::render

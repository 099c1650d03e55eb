/// From the scene's float64 to the float32 that shaders work in.
///
/// Shaders work in view space, which is centred on the camera and scaled to suit what is near it. So an outlier far
/// away takes neither precision nor range from the rest.
#pragma once

#include "render/gpu_scene/draw_list.hpp"

namespace pickscope::render {

/// Chooses the scale of view space, and for an orthographic camera where it starts, from the list's `Site`s: the
/// bounding spheres of its draws.
ViewSpace choose_view_space(const DrawList& list, const geometry::Projection& projection);

/// What the draws slot holds for a frame's camera.
struct PlacedDraws {
    std::vector<DrawData> draws;
    std::vector<vec4> origins;  ///< Follow the draws, if the list has `with_origins`: see `DrawData::first_origin`.
};

/// Gives each draw its transform to view space, which is worked out in float64 and only then rounded.
PlacedDraws place_draws(const Frame& frame);

}  // namespace pickscope::render

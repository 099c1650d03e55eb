/// From the scene's float64 to the float32 that shaders work in.
///
/// View space is centred on the camera and scaled to suit what is near it, so that an outlier far away takes neither
/// precision nor range from the rest.
#pragma once

#include "render/gpu_scene/draw_list.hpp"

namespace pickscope::render {

ViewSpace choose_view_space(const DrawList& list, const geometry::Projection& projection);

/// What the draws slot holds for a frame's camera.
struct PlacedDraws {
    std::vector<DrawData> draws;
    std::vector<vec4> origins;  ///< Follow the draws, if the list has `with_origins`: see `DrawData::first_origin`.
};

PlacedDraws place_draws(const Frame& frame);

}  // namespace pickscope::render

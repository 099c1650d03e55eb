#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// The features that choose how a sample is turned back into a surface.
inline constexpr uint surface_features =
    with_triangles | with_spheres | with_segments | with_radii | with_origins | with_two_draws;

/// Colours the samples of a visibility buffer. `destination` is a `shade_to_` constant; bind what it writes first.
void shade(Job& job, PassData pass, const gpu::BufferPtr& visibility, const Look& look, uint destination);

}  // namespace pickscope::render

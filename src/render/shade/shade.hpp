#pragma once

#include "render/job.hpp"

namespace pickscope::render {

/// The features that choose how a sample is turned back into a surface.
inline constexpr uint surface_features = with_triangles | with_spheres | with_segments | with_radii;

/// Colours a visibility buffer of the whole image into 8-bit RGBA, which it sizes.
void shade(Job& job, const gpu::BufferPtr& visibility, const Color& background, gpu::BufferPtr& target);

}  // namespace pickscope::render

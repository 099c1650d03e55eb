/// The pass that draws transparent surfaces, in the right order at every pixel. It has no shader of its own, but runs
/// the rasterisers and shading again for each layer.
#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Adds a subframe's transparent surfaces to the canvas's layer plane, if it uses one, and leaves their combined alpha
/// in its coverage plane. Only those in front of the samples in `opaque` count.
void draw_transparency(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                       const Canvas& canvas);

}  // namespace pickscope::render

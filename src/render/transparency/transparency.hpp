/// The pass that draws transparent surfaces, in the right order at every pixel. It has no shader of its own, but runs
/// the rasterisers and shading again for each layer.
#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Adds a subframe's transparent surfaces to the canvas's transparent target, if it uses one, and leaves their combined
/// alpha in its coverage target. Only those in front of the samples in `opaque` count.
void resolve_transparency(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                          const Canvas& canvas);

}  // namespace pickscope::render

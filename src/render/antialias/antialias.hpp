#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Where a sample lies from its pixel's centre. Sample 0 is the centre, which is what picks read.
vec2 jitter_of(Sample sample);

/// Writes the mean of the samples in the canvas, up to `last`, to the image. `planes` has the `compose_` bits.
void compose(Job& job, const Canvas& canvas, uint planes, Sample last, const gpu::BufferPtr& image);

/// Copies an image with its edges smoothed, into a buffer that it sizes.
void filter_edges(Job& job, const gpu::BufferPtr& image, gpu::BufferPtr& target);

}  // namespace pickscope::render

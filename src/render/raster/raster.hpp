/// The geometry pass: culls the scene and rasterises what is left into a visibility buffer.
#pragma once

#include "render/frame/job.hpp"
#include "render/raster/params.hpp"

namespace pickscope::render {

/// Other buffers of the same window, which make a visibility buffer one layer among several. Each may be null.
struct Layering {
    gpu::BufferPtr behind;       ///< Draw only strictly behind the samples of this visibility buffer.
    gpu::BufferPtr in_front_of;  ///< Draw only strictly in front of the samples of this one.

    /// A word for each pixel, which gains the `DrawData::optical_depth` of every sample that is drawn there.
    gpu::BufferPtr optical_depths;

    /// Gets, for each pixel, the `extra_layers` samples that follow the nearest, in order. It must start as zeros. It
    /// needs 64-bit atomics, and cannot be combined with `optical_depths`.
    gpu::BufferPtr k_buffer;
    uint extra_layers = 0;
};

/// Draws the pass's window into a visibility buffer, which it sizes and binds.
void draw_visibility(Job& job, const PassData& pass, gpu::BufferPtr& target, const Layering& layering = {});

/// Marks every primitive that covers a pixel of a region, hidden or not. Bind both as glsl/region.glsl says first.
void mark_covering(Job& job, const PassData& pass);

}  // namespace pickscope::render

#pragma once

#include "render/frame/job.hpp"

namespace pickscope::render {

/// Other buffers of the same window, which make a visibility buffer one layer among several. Each may be null.
struct Layering {
    gpu::BufferPtr behind;          ///< Only samples strictly behind these are drawn,
    gpu::BufferPtr in_front_of;     ///< and only those strictly in front of these.
    gpu::BufferPtr optical_depths;  ///< Each pixel's word gains `DrawData::optical_depth` for each of them.
    gpu::BufferPtr deeper;          ///< Or: it gets the next `PassData::own.x` of them. Only with 64-bit atomics.
};

/// Draws the pass's window into a visibility buffer, which it sizes and binds.
void draw_visibility(Job& job, const PassData& pass, gpu::BufferPtr& target, const Layering& layering = {});

/// Marks every primitive that covers a pixel of the region, hidden or not: see region.glsl.
void mark_covering(Job& job, const PassData& pass);

}  // namespace pickscope::render

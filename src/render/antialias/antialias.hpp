/// Anti-aliasing of two sorts: the jitter of supersampling, and a filter for a picture that has only one subframe.
#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Subframe `number` of `count`, with its jitter. The first has none: it samples the pixels' centres, as picks do.
Subframe jittered_subframe(int number, int count);

/// Returns a copy of an 8-bit image with its jagged edges smoothed. The next call overwrites it.
const gpu::BufferPtr& filter_edges(Job& job, const gpu::BufferPtr& image);

}  // namespace pickscope::render

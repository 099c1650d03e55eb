/// The pass that puts the canvas's targets together as an 8-bit image.
#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Writes the mean of the subframes that the canvas holds so far to the canvas's image, and returns that.
const gpu::BufferPtr& compose(Job& job, const Canvas& canvas, int subframes_done, int subframe_count);

}  // namespace pickscope::render

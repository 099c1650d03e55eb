/// A view's image where it is on the device, for a window to show.
#pragma once

#include <pickscope/view.hpp>

#include "gpu/memory.hpp"

namespace pickscope::view {

struct Picture {
    gpu::Device* device = nullptr;
    gpu::BufferPtr rgba;  ///< 8-bit sRGB, top row first. The view's next drawing overwrites it.
    int width = 0;
    int height = 0;
    bool settled = true;  ///< If not, the next call adds a subframe to it, unless something has changed by then.
};

/// Submits whatever drawing the view needs for one sample of each pixel. It waits for the device only
/// between layers of transparency. Commands submitted later see the image. It has no colour bar.
Picture draw_picture(View& view);

}  // namespace pickscope::view

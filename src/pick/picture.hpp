/// A view's image where it is on the device, for a window to show.
#pragma once

#include <pickscope/view.hpp>

#include "gpu/memory.hpp"

namespace pickscope::pick {

struct Picture {
    gpu::Device* device = nullptr;
    gpu::BufferPtr rgba;  ///< 8-bit sRGB, top row first. The view's next drawing overwrites it.
    int width = 0;
    int height = 0;
};

/// Submits whatever drawing the view needs and returns at once. Commands submitted later see the finished image.
Picture draw_picture(View& view);

}  // namespace pickscope::pick

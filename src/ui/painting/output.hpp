#pragma once

#include "ui/painting/painter.hpp"

namespace pickscope::ui {

/// Where a viewer's frames are painted: a window's swapchain, or an image in memory.
class Output {
public:
    virtual ~Output() = default;

    /// Lets go of all that it had on a device, and prepares to paint on this one.
    virtual void connect(gpu::Device& device) = 0;

    /// Paints a frame, which the device may finish later. False if nothing could be shown.
    virtual bool present(const Layers& layers, Pixel size) = 0;
};

}  // namespace pickscope::ui

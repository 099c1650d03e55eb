#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Order-independent transparency by depth peeling (Everitt, 2001), front to back. A geometry pass peels several
/// layers where the device can.
class Peeler {
public:
    /// Adds all that is transparent and in front of the opaque samples to the canvas's layer plane, and fills its cover
    /// plane. `pass.own` is that of a `Sample`.
    void draw(Job& job, PassData pass, const gpu::BufferPtr& opaque, const Canvas& canvas, const Look& look);

private:
    void peel(Job& job, PassData pass, const gpu::BufferPtr& opaque, const Canvas& canvas, const Look& look);
    void draw_once(Job& job, const PassData& pass, const gpu::BufferPtr& opaque, const Canvas& canvas,
                   const Look& look);

    gpu::BufferPtr layer_;
    gpu::BufferPtr deeper_;
    gpu::BufferPtr before_;
    gpu::BufferPtr pixels_left_;
    gpu::BufferPtr optical_depths_;
};

}  // namespace pickscope::render

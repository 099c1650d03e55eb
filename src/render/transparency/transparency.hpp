#pragma once

#include "render/canvas.hpp"

namespace pickscope::render {

/// Order-independent transparency by depth peeling (Everitt, 2001), front to back.
class Peeler {
public:
    /// Fills the canvas's layer plane with all that is transparent and in front of the opaque samples.
    void draw(Job& job, PassData pass, const gpu::BufferPtr& opaque, const Canvas& canvas, const Look& look);

private:
    void peel(Job& job, const PassData& pass, const gpu::BufferPtr& opaque, const Canvas& canvas, const Look& look);
    void draw_once(Job& job, const PassData& pass, const gpu::BufferPtr& opaque, const Canvas& canvas,
                   const Look& look);

    gpu::BufferPtr layer_;
    gpu::BufferPtr before_;
    gpu::BufferPtr pixels_left_;
    gpu::BufferPtr optical_depths_;
};

}  // namespace pickscope::render

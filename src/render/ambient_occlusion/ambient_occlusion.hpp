#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Whether ambient occlusion or eye-dome lighting has anything to darken.
bool needs_darkness(const DrawList& list, const Look& look);

class Occlusion {
public:
    /// Fills the canvas's darkness plane from its surface plane. It overwrites the cover plane.
    void draw(Job& job, const gpu::BufferPtr& visibility, const Canvas& canvas);

private:
    /// Binds the overview, and says in `pass` how coarse it is.
    void use_overview(Job& job, PassData& pass);

    gpu::BufferPtr overview_;  ///< For an image in tiles: a visibility buffer of all of it, at a lower resolution.
    std::uint64_t overview_frame_ = 0;
};

}  // namespace pickscope::render

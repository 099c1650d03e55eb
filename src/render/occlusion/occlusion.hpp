#pragma once

#include "render/canvas.hpp"

namespace pickscope::render {

/// Whether ambient occlusion or eye-dome lighting has anything to darken.
bool needs_darkness(const DrawList& list, const Look& look);

/// Fills the canvas's darkness plane from its surface plane. It overwrites the cover plane.
void draw_darkness(Job& job, const gpu::BufferPtr& visibility, const Canvas& canvas);

}  // namespace pickscope::render

/// The pass that darkens creases by screen-space ambient occlusion, and gives thin points and curves depth by eye-dome
/// lighting.
#pragma once

#include "render/frame/canvas.hpp"

namespace pickscope::render {

/// Whether either effect has anything to darken.
bool needs_ambient_occlusion(const DrawList& list, const Look& look);

/// Fills the canvas's occlusion target, if it uses one, from its G-buffer target. It overwrites the coverage target.
/// `opaque` is the visibility buffer that the G-buffer target was shaded from.
void draw_ambient_occlusion(Job& job, const gpu::BufferPtr& opaque, const Canvas& canvas);

}  // namespace pickscope::render

#pragma once

#include "render/job.hpp"

namespace pickscope::render {

/// Draws the pass's window into a visibility buffer, which it sizes and binds. With `behind`, another such buffer, it
/// draws the next layer: the nearest samples that lie strictly behind those.
void draw_visibility(Job& job, const PassData& pass, gpu::BufferPtr& target, const gpu::BufferPtr& behind = nullptr);

/// Marks every primitive that covers a pixel of the region, hidden or not: see region.glsl.
void mark_covering(Job& job, const PassData& pass);

}  // namespace pickscope::render

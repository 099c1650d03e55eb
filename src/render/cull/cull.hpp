#pragma once

#include "render/frame/job.hpp"

namespace pickscope::render {

/// Lists clusters that the pass's window and flags admit, in the work buffer, which it binds.
/// `which` is a `cull_` constant. For those that use the depth pyramid, it first builds that from `depths`.
void cull(Job& job, PassData pass, uint which, const gpu::BufferPtr& depths = nullptr);

/// Writes the indirect arguments for the lists as they are now. With `all_by_hardware` its draws take every listed
/// cluster, and not only the large primitives.
void plan(Job& job, bool all_by_hardware);

/// Call it between `cull` and the compute rasteriser in a pass `with_optical_depth`: see work.glsl.
void clear_large_bits(Job& job);

}  // namespace pickscope::render

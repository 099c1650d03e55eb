/// Culling: the pass that lists the clusters worth rasterising. The lists stay on the device, in the work buffer (see
/// work.glsl), and drive the rasterisers through indirect arguments.
#pragma once

#include "render/cull/params.hpp"
#include "render/frame/job.hpp"

namespace pickscope::render {

/// Lists the clusters that may show in the pass's window, of the draws that its flags admit, and binds the work buffer.
/// `mode` is a `cull_` constant. `cull_rest` and `cull_peeled` test against a depth pyramid, which it first builds from
/// the visibility buffer `depths`.
///
/// On a device without 64-bit atomics the lists are in the order of the ids, as a depth test settles ties by the order
/// of drawing. Otherwise they are in any order.
void cull(Job& job, const PassData& pass, uint mode, const gpu::BufferPtr& depths = nullptr);

/// The buffer that `cull` filled. It starts with a `WorkData` for each kind of primitive.
const gpu::BufferPtr& work_buffer(const Job& job);

/// Writes the rasterisers' indirect arguments for the lists as they are now. With `all_by_hardware` the hardware draws
/// every listed cluster, and not only the large primitives.
void write_indirect_arguments(Job& job, bool all_by_hardware);

/// Clears the bits that say which primitives were left to the hardware. Call it between `cull` and the compute
/// rasteriser when that has the option `raster_optical_depth`.
void clear_large_bits(Job& job);

}  // namespace pickscope::render

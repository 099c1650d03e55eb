/// Specialises SPIR-V before the driver sees it.
#pragma once

#include <vector>

#include "gpu/pipelines.hpp"

namespace pickscope::gpu {

/// A shader with its specialisation constants filled in, its calls inlined and all that is then dead taken out.
///
/// Drivers do the same, but the software driver does it in every run, and takes a second over the larger shaders.
/// This result is kept on disk.
std::vector<std::uint32_t> specialise(Shader shader, const Constants& constants);

}  // namespace pickscope::gpu

/// Lets tests see whether Vulkan's validation layers have complained.
#pragma once

#include <cstddef>

namespace pickscope::gpu {

/// How many warnings and errors the validation layers have reported. `PICKSCOPE_VALIDATE=1` turns them on.
std::size_t validation_message_count();

}  // namespace pickscope::gpu

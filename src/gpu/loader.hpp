/// Finds Vulkan: the system's, or the software driver that the wheel and the tarball bring.
#pragma once

#include <volk.h>

#include <filesystem>

namespace pickscope::gpu {

/// The entry point of the system's loader, or of MoltenVK where that stands alone. Null if there is neither.
PFN_vkGetInstanceProcAddr open_system_loader();

/// Empty if this copy of Pickscope came without one.
std::filesystem::path bundled_driver_file();

/// The entry point of that driver, which is called with no loader. Throws `ErrorCode::no_device` if it does not load.
PFN_vkGetInstanceProcAddr open_bundled_driver();

}  // namespace pickscope::gpu

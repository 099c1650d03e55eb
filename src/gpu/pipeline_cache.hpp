#pragma once

#include <filesystem>
#include <string>

#include "gpu/instance.hpp"

namespace pickscope::gpu {

/// The driver's compiled pipelines, kept between runs in `$XDG_CACHE_HOME/pickscope` or `~/.cache/pickscope`.
///
/// A file is a line with its format's version and a checksum, then the driver's own bytes. Drivers may crash on
/// damaged bytes, so they see none that fail the checksum. A file that cannot be read or written only costs time.
class PipelineCache {
public:
    PipelineCache(VkDevice device, const VkPhysicalDeviceProperties& properties);

    /// Null if the driver could make none, which Vulkan takes for no cache.
    [[nodiscard]] VkPipelineCache handle() const { return handle_; }

    /// Writes the file, if the driver has anything new for it.
    void save() noexcept;

private:
    VkDevice device_;
    VkPipelineCache handle_ = VK_NULL_HANDLE;
    std::filesystem::path path_;  ///< Empty if there is no folder for caches.
    std::string stored_heading_;
};

}  // namespace pickscope::gpu

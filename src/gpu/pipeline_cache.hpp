/// Keeps Vulkan's pipeline cache in a file, so that a later run need not compile the same pipelines again.
#pragma once

#include <string>

#include "gpu/instance.hpp"

namespace pickscope::gpu {

/// The driver's compiled pipelines, kept between runs.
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
    std::string name_;
    std::uint32_t stored_checksum_ = 0;
};

}  // namespace pickscope::gpu

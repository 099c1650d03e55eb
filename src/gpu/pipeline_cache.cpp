// Loads and saves the driver's pipeline cache, in a file named after the device.
#include "gpu/pipeline_cache.hpp"

#include <fmt/core.h>

#include "gpu/cache_files.hpp"

namespace pickscope::gpu {

PipelineCache::PipelineCache(VkDevice device, const VkPhysicalDeviceProperties& properties)
    : device_(device), name_(fmt::format("pipelines-{:x}-{:x}", properties.vendorID, properties.deviceID)) {
    // The driver itself ignores what an older driver wrote.
    const std::string data = read_cached(name_);
    stored_checksum_ = checksum(data);
    const VkPipelineCacheCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO,
                                         .initialDataSize = data.size(),
                                         .pInitialData = data.data()};
    if (vkCreatePipelineCache(device, &info, nullptr, &handle_) != VK_SUCCESS) handle_ = VK_NULL_HANDLE;
}

void PipelineCache::save() noexcept {
    std::size_t size = 0;
    if (handle_ == VK_NULL_HANDLE || vkGetPipelineCacheData(device_, handle_, &size, nullptr) != VK_SUCCESS) return;
    try {
        std::string data(size, '\0');
        if (vkGetPipelineCacheData(device_, handle_, &size, data.data()) != VK_SUCCESS) return;
        data.resize(size);
        if (checksum(data) == stored_checksum_) return;
        write_cached(name_, data);
        stored_checksum_ = checksum(data);
    } catch (const std::exception&) {
        // The next run compiles again.
    }
}

}  // namespace pickscope::gpu

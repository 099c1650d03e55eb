/// The descriptor sets of one submission. Push descriptors would be simpler, but not every driver has them.
#pragma once

#include <volk.h>

#include <vector>

namespace pickscope::gpu {

class Device;

/// Pools that grow as needed, and are emptied all at once. They live as long as the process.
class DescriptorPools {
public:
    /// A set with at most a uniform buffer, `slot_count` texel buffers and a sampled image.
    VkDescriptorSet allocate(Device& device, VkDescriptorSetLayout layout);

    /// Frees all sets. No submission may still use them.
    void reset(VkDevice device);

private:
    std::vector<VkDescriptorPool> pools_;
    std::size_t sets_ = 0;  ///< How many are allocated. The pools fill in order.
};

}  // namespace pickscope::gpu

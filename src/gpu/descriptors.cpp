// Allocates descriptor sets from pools of a fixed size.
#include "gpu/descriptors.hpp"

#include <array>

#include "gpu/device.hpp"
#include "gpu/pipelines.hpp"

namespace pickscope::gpu {
namespace {

constexpr std::uint32_t sets_per_pool = 64;

}  // namespace

VkDescriptorSet DescriptorPools::allocate(Device& device, VkDescriptorSetLayout layout) {
    if (sets_ == pools_.size() * sets_per_pool) {
        const std::array<VkDescriptorPoolSize, 3> sizes{{
            {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, sets_per_pool},
            {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, sets_per_pool * slot_count},
            {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, sets_per_pool},
        }};
        const VkDescriptorPoolCreateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                              .maxSets = sets_per_pool,
                                              .poolSizeCount = sizes.size(),
                                              .pPoolSizes = sizes.data()};
        VkDescriptorPool pool = VK_NULL_HANDLE;
        device.check(vkCreateDescriptorPool(device.handle(), &info, nullptr, &pool), "make a descriptor pool");
        pools_.push_back(pool);
    }
    const VkDescriptorSetAllocateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                           .descriptorPool = pools_[sets_ / sets_per_pool],
                                           .descriptorSetCount = 1,
                                           .pSetLayouts = &layout};
    VkDescriptorSet set = VK_NULL_HANDLE;
    device.check(vkAllocateDescriptorSets(device.handle(), &info, &set), "make a descriptor set");
    ++sets_;
    return set;
}

void DescriptorPools::reset(VkDevice device) {
    for (std::size_t i = 0; i * sets_per_pool < sets_; ++i) vkResetDescriptorPool(device, pools_[i], 0);
    sets_ = 0;
}

}  // namespace pickscope::gpu

// Makes the samplers, and descriptor sets that are only partly filled.
#include "gpu/image_table.hpp"

#include "gpu/pipelines.hpp"

namespace pickscope::gpu {
namespace {

VkSampler make_sampler(Device& device, std::uint32_t number) {
    const auto wrap = [&](std::uint32_t bit) {
        return (number & bit) != 0 ? VK_SAMPLER_ADDRESS_MODE_REPEAT : VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
    };
    const VkFilter filter = (number & 4U) != 0 ? VK_FILTER_NEAREST : VK_FILTER_LINEAR;
    const VkSamplerCreateInfo info{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                   .magFilter = filter,
                                   .minFilter = filter,
                                   .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR,
                                   .addressModeU = wrap(1),
                                   .addressModeV = wrap(2),
                                   .maxLod = VK_LOD_CLAMP_NONE};
    VkSampler sampler = VK_NULL_HANDLE;
    device.check(vkCreateSampler(device.handle(), &info, nullptr, &sampler), "make a sampler");
    return sampler;
}

}  // namespace

VkDescriptorSetLayout make_image_table_layout(Device& device) {
    std::array<VkSampler, sampler_count> samplers{};
    for (std::uint32_t i = 0; i < sampler_count; ++i) samplers.at(i) = make_sampler(device, i);
    const std::array<VkDescriptorSetLayoutBinding, 2> bindings{{
        {0, VK_DESCRIPTOR_TYPE_SAMPLER, sampler_count, VK_SHADER_STAGE_COMPUTE_BIT, samplers.data()},
        {1, VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, device.capabilities().indexed_images, VK_SHADER_STAGE_COMPUTE_BIT},
    }};
    const std::array<VkDescriptorBindingFlags, 2> flags{0, VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT};
    const VkDescriptorSetLayoutBindingFlagsCreateInfo flags_info{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_BINDING_FLAGS_CREATE_INFO,
        .bindingCount = flags.size(),
        .pBindingFlags = flags.data()};
    const VkDescriptorSetLayoutCreateInfo info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                               .pNext = &flags_info,
                                               .bindingCount = bindings.size(),
                                               .pBindings = bindings.data()};
    VkDescriptorSetLayout layout = VK_NULL_HANDLE;
    device.check(vkCreateDescriptorSetLayout(device.handle(), &info, nullptr, &layout), "make a descriptor layout");
    return layout;
}

ImageTablePtr ImageTable::make(Device& device, std::vector<TexturePtr> images) {
    auto table = std::make_shared<ImageTable>(device, std::move(images));
    const std::array<VkDescriptorPoolSize, 2> sizes{{
        {VK_DESCRIPTOR_TYPE_SAMPLER, sampler_count},
        {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, device.capabilities().indexed_images},
    }};
    const VkDescriptorPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                          .maxSets = 1,
                                          .poolSizeCount = sizes.size(),
                                          .pPoolSizes = sizes.data()};
    device.check(vkCreateDescriptorPool(device.handle(), &pool, nullptr, &table->pool_), "make a descriptor pool");
    VkDescriptorSetLayout const layout = device.pipelines().image_table_layout();
    const VkDescriptorSetAllocateInfo set{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                          .descriptorPool = table->pool_,
                                          .descriptorSetCount = 1,
                                          .pSetLayouts = &layout};
    device.check(vkAllocateDescriptorSets(device.handle(), &set, &table->set_), "make a descriptor set");

    for (std::uint32_t i = 0; i < table->images_.size(); ++i) {
        if (!table->images_[i]) continue;
        const VkDescriptorImageInfo image{.imageView = table->images_[i]->view(),
                                          .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                         .dstSet = table->set_,
                                         .dstBinding = 1,
                                         .dstArrayElement = i,
                                         .descriptorCount = 1,
                                         .descriptorType = VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE,
                                         .pImageInfo = &image};
        vkUpdateDescriptorSets(device.handle(), 1, &write, 0, nullptr);
    }
    return table;
}

}  // namespace pickscope::gpu

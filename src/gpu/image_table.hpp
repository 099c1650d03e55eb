/// Images that shaders choose by number and read through the hardware's samplers, on devices that can index textures.
#pragma once

#include <array>
#include <vector>

#include "gpu/memory.hpp"

namespace pickscope::gpu {

/// Descriptor set 1 of the pipeline layout: eight samplers at binding 0, and `Capabilities::indexed_images` images at
/// binding 1. Bits 0 and 1 of a sampler's number make it repeat in u and in v, where it would clamp. Bit 2 makes it
/// take the nearest texel of a level, where it would blend four. All blend between levels.
inline constexpr std::uint32_t sampler_count = 8;

/// A new layout for that set. It and its samplers live as long as the process.
VkDescriptorSetLayout make_image_table_layout(Device& device);

/// Such a set. It never changes, so submissions can share it, and it keeps its images alive.
class ImageTable {
public:
    /// Shaders must not read an image that is null.
    static std::shared_ptr<const ImageTable> make(Device& device, std::vector<TexturePtr> images);

    ImageTable(Device& device, std::vector<TexturePtr> images) : device_(device), images_(std::move(images)) {}
    ImageTable(const ImageTable&) = delete;
    ImageTable& operator=(const ImageTable&) = delete;
    ~ImageTable() { destroy(vkDestroyDescriptorPool, device_.handle(), pool_); }

    [[nodiscard]] VkDescriptorSet set() const { return set_; }
    [[nodiscard]] const std::vector<TexturePtr>& images() const { return images_; }

private:
    Device& device_;
    std::vector<TexturePtr> images_;
    VkDescriptorPool pool_ = VK_NULL_HANDLE;
    VkDescriptorSet set_ = VK_NULL_HANDLE;
};

using ImageTablePtr = std::shared_ptr<const ImageTable>;

}  // namespace pickscope::gpu

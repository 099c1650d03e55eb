// Makes and frees buffers, images and their device memory.
#include "gpu/memory.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pickscope/error.hpp>

#include "base/memory.hpp"
#include "gpu/counters.hpp"
#include "gpu/faults.hpp"

namespace pickscope::gpu {
namespace {

constexpr VkMemoryPropertyFlags local = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT;
constexpr VkMemoryPropertyFlags host = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags cached = VK_MEMORY_PROPERTY_HOST_CACHED_BIT;

double mebibytes(VkDeviceSize bytes) { return static_cast<double>(bytes) / (1 << 20); }

}  // namespace

Allocation::~Allocation() {
    if (handle_ == VK_NULL_HANDLE) return;
    destroy(vkFreeMemory, device_, handle_);
    counters.allocated_bytes -= size_;
}

void Allocation::allocate(Device& device, VkDeviceSize size, std::uint32_t type, VkMemoryAllocateFlags flags) {
    const VkMemoryAllocateFlagsInfo flags_info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, .flags = flags};
    const VkMemoryAllocateInfo info{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                    .pNext = &flags_info,
                                    .allocationSize = size,
                                    .memoryTypeIndex = type};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    const VkResult result = allocation_fault.strikes() ? VK_ERROR_OUT_OF_DEVICE_MEMORY
                                                       : vkAllocateMemory(device.handle(), &info, nullptr, &memory);
    if (result != VK_SUCCESS) device.check(result, fmt::format("allocate {:.1f} MiB", mebibytes(size)));
    device_ = device.handle();
    handle_ = memory;
    size_ = size;
    counters.allocated_bytes += size;
    ++counters.allocations;
}

BufferPtr Buffer::make(Device& device, std::size_t bytes, Memory memory) {
    const VkDeviceSize limit = device.capabilities().max_allocation;
    if (bytes > limit) {
        throw Error(ErrorCode::limit, fmt::format("A buffer of {:.0f} MiB is needed, and the device allows {:.0f} MiB.",
                                                  mebibytes(bytes), mebibytes(limit)));
    }
    auto buffer = std::make_shared<Buffer>(device, std::max<std::size_t>((bytes + 15) / 16 * 16, 16));
    const VkBufferCreateInfo info{.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                  .size = buffer->size_,
                                  .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                                           VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT |
                                           VK_BUFFER_USAGE_UNIFORM_TEXEL_BUFFER_BIT |
                                           VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT |
                                           VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT};
    device.check(vkCreateBuffer(device.handle(), &info, nullptr, &buffer->handle_), "make a buffer");

    VkMemoryRequirements needs{};
    vkGetBufferMemoryRequirements(device.handle(), buffer->handle_, &needs);
    const bool mapped = memory != Memory::device || device.capabilities().unified_memory;
    const std::uint32_t type = !mapped ? device.memory_type(needs.memoryTypeBits, {local, 0})
                               : memory == Memory::upload
                                   ? device.memory_type(needs.memoryTypeBits, {host})
                                   : device.memory_type(needs.memoryTypeBits, {host | cached, host});
    buffer->allocation_.allocate(device, needs.size, type, VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT);
    VkDeviceMemory const block = buffer->allocation_.handle();
    device.check(vkBindBufferMemory(device.handle(), buffer->handle_, block, 0), "bind a buffer");
    if (mapped) {
        device.check(vkMapMemory(device.handle(), block, 0, VK_WHOLE_SIZE, 0, &buffer->mapped_), "map a buffer");
    }
    if (device.capabilities().unified_memory) base::prefer_huge_pages(buffer->mapped_, buffer->size_);

    const VkBufferDeviceAddressInfo address{.sType = VK_STRUCTURE_TYPE_BUFFER_DEVICE_ADDRESS_INFO,
                                            .buffer = buffer->handle_};
    buffer->address_ = vkGetBufferDeviceAddress(device.handle(), &address);

    const VkBufferViewCreateInfo view{
        .sType = VK_STRUCTURE_TYPE_BUFFER_VIEW_CREATE_INFO,
        .buffer = buffer->handle_,
        .format = VK_FORMAT_R32G32B32A32_UINT,
        .range = std::min<VkDeviceSize>(buffer->size_, VkDeviceSize{16} * device.capabilities().max_texels)};
    device.check(vkCreateBufferView(device.handle(), &view, nullptr, &buffer->texels_), "make a buffer view");
    return buffer;
}

Buffer::~Buffer() {
    destroy(vkDestroyBufferView, device_.handle(), texels_);
    destroy(vkDestroyBuffer, device_.handle(), handle_);
}

void reserve(BufferPtr& buffer, Device& device, std::size_t bytes) {
    // One that is far too large goes too, so that memory comes back when a scene or a view shrinks.
    if (buffer && buffer->size() >= bytes && buffer->size() / 4 <= std::max<std::size_t>(bytes, 1 << 16)) return;
    buffer.reset();
    buffer = Buffer::make(device, bytes, Memory::device);
}

TexturePtr Texture::make(Device& device, VkExtent2D extent, VkFormat format, VkImageUsageFlags usage,
                         std::uint32_t levels) {
    auto texture = std::make_shared<Texture>(device, extent, format, levels);
    const VkImageCreateInfo info{.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                 .imageType = VK_IMAGE_TYPE_2D,
                                 .format = format,
                                 .extent = {extent.width, extent.height, 1},
                                 .mipLevels = levels,
                                 .arrayLayers = 1,
                                 .samples = VK_SAMPLE_COUNT_1_BIT,
                                 .usage = usage};
    device.check(vkCreateImage(device.handle(), &info, nullptr, &texture->handle_), "make an image");

    VkMemoryRequirements needs{};
    vkGetImageMemoryRequirements(device.handle(), texture->handle_, &needs);
    texture->allocation_.allocate(device, needs.size, device.memory_type(needs.memoryTypeBits, {local, 0}), 0);
    device.check(vkBindImageMemory(device.handle(), texture->handle_, texture->allocation_.handle(), 0),
                 "bind an image");

    const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                     .image = texture->handle_,
                                     .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                     .format = format,
                                     .subresourceRange = {texture->aspect(), 0, levels, 0, 1}};
    device.check(vkCreateImageView(device.handle(), &view, nullptr, &texture->view_), "make an image view");
    return texture;
}

Texture::~Texture() {
    destroy(vkDestroyImageView, device_.handle(), view_);
    destroy(vkDestroyImage, device_.handle(), handle_);
}

}  // namespace pickscope::gpu

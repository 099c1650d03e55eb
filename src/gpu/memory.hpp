/// Buffers and images. Each has an allocation of its own: there are few, as the renderer pools its arrays.
#pragma once

#include <cstddef>
#include <memory>

#include "gpu/device.hpp"

namespace pickscope::gpu {

/// Where a buffer lives. Whatever the host can see is coherent, so nothing needs flushing.
enum class Memory : std::uint8_t {
    device,    ///< Fastest for shaders. The host sees it only with `Capabilities::unified_memory`.
    upload,    ///< Written by the host.
    readback,  ///< Read by the host.
};

/// One block of device memory.
class Allocation {
public:
    Allocation() = default;
    Allocation(const Allocation&) = delete;
    Allocation& operator=(const Allocation&) = delete;
    ~Allocation();

    void allocate(Device& device, VkDeviceSize size, std::uint32_t type, VkMemoryAllocateFlags flags);
    [[nodiscard]] VkDeviceMemory handle() const { return handle_; }

private:
    VkDevice device_ = VK_NULL_HANDLE;
    VkDeviceMemory handle_ = VK_NULL_HANDLE;
    VkDeviceSize size_ = 0;
};

class Buffer {
public:
    /// Its content is undefined at first.
    static std::shared_ptr<Buffer> make(Device& device, std::size_t bytes, Memory memory);

    Buffer(Device& device, std::size_t bytes) : device_(device), size_(bytes) {}
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer();

    [[nodiscard]] VkBuffer handle() const { return handle_; }
    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] VkDeviceAddress address() const { return address_; }

    /// Null if the host cannot see it.
    template <class T = std::byte>
    [[nodiscard]] T* data() const {
        return static_cast<T*>(mapped_);
    }

    /// A view as texels of four unsigned words, as many as the device's limit allows.
    [[nodiscard]] VkBufferView texels() const { return texels_; }

private:
    Device& device_;
    std::size_t size_;
    Allocation allocation_;
    VkBuffer handle_ = VK_NULL_HANDLE;
    VkDeviceAddress address_ = 0;
    void* mapped_ = nullptr;
    VkBufferView texels_ = VK_NULL_HANDLE;
};

using BufferPtr = std::shared_ptr<Buffer>;

/// Makes `buffer` a device buffer of at least this size. Its content is lost if it must grow, or is far too large.
void reserve(BufferPtr& buffer, Device& device, std::size_t bytes);

/// A 2D image, and perhaps its mip levels.
class Texture {
public:
    static std::shared_ptr<Texture> make(Device& device, VkExtent2D extent, VkFormat format, VkImageUsageFlags usage,
                                         std::uint32_t levels = 1);

    Texture(Device& device, VkExtent2D extent, VkFormat format, std::uint32_t levels)
        : device_(device), extent_(extent), format_(format), levels_(levels) {}
    Texture(const Texture&) = delete;
    Texture& operator=(const Texture&) = delete;
    ~Texture();

    [[nodiscard]] VkImage handle() const { return handle_; }
    [[nodiscard]] VkImageView view() const { return view_; }
    [[nodiscard]] VkExtent2D extent() const { return extent_; }
    [[nodiscard]] std::uint32_t levels() const { return levels_; }
    [[nodiscard]] VkImageAspectFlags aspect() const {
        return format_ == VK_FORMAT_D32_SFLOAT ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    }

private:
    Device& device_;
    VkExtent2D extent_;
    VkFormat format_;
    std::uint32_t levels_;
    Allocation allocation_;
    VkImage handle_ = VK_NULL_HANDLE;
    VkImageView view_ = VK_NULL_HANDLE;
};

using TexturePtr = std::shared_ptr<Texture>;

}  // namespace pickscope::gpu

/// The Vulkan instance, and the choice of a device.
#pragma once

#include <volk.h>

#include <array>
#include <pickscope/devices.hpp>
#include <string_view>
#include <vector>

namespace pickscope::gpu {

/// Throws the `Error` that fits a failed result. `action` completes "could not ...".
void check(VkResult result, std::string_view action);

/// The process's one instance, made at first use, with every surface extension that the loader offers.
VkInstance instance();

/// Calls a Vulkan function that lists things, once for the count and once for the items.
template <class T, class Function, class... Arguments>
std::vector<T> enumerate(Function function, Arguments... arguments) {
    std::uint32_t count = 0;
    function(arguments..., &count, nullptr);
    std::vector<T> items(count);
    function(arguments..., &count, items.data());
    items.resize(count);
    return items;
}

bool has_extension(const std::vector<VkExtensionProperties>& extensions, std::string_view name);

/// The device extensions without which nothing is drawn. Vulkan 1.3 has both in its core, and still lists them.
inline constexpr std::array needed_extensions{VK_KHR_DYNAMIC_RENDERING_EXTENSION_NAME,
                                              VK_KHR_SYNCHRONIZATION_2_EXTENSION_NAME};

/// While it lives, it stands in for `PICKSCOPE_DEVICE`, and perhaps `PICKSCOPE_NO_ATOMIC64`, on this thread.
class ScopedChoice {
public:
    ScopedChoice(std::size_t device_index, bool without_atomic64);
    ScopedChoice(const ScopedChoice&) = delete;
    ScopedChoice& operator=(const ScopedChoice&) = delete;
    ~ScopedChoice();

    const std::size_t index;
    const bool no_atomic64;

private:
    const ScopedChoice* outer_;
};

/// A physical device, with what was found out about it.
struct Adapter {
    VkPhysicalDevice handle = VK_NULL_HANDLE;
    DeviceInfo info;
    VkPhysicalDeviceProperties properties{};
    std::vector<VkExtensionProperties> extensions;
    std::uint32_t queue_family = 0;  ///< One that can draw and compute.
    bool timestamps = false;
    bool indexes_images = false;  ///< Whether each invocation may choose its own from a partly filled array.
    VkDeviceSize max_allocation = 0;
    VkDriverId driver{};
};

/// Every physical device; at most one is `info.used`.
std::vector<Adapter> adapters();

/// The one that is used. Throws if there is none.
Adapter chosen_adapter();

}  // namespace pickscope::gpu

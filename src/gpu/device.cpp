// Opens the logical device with the features that the renderer needs, and keeps its submissions alive until they are
// done.
#include "gpu/device.hpp"

#ifdef __SSE__
#include <pmmintrin.h>
#endif

#include <algorithm>
#include <pickscope/error.hpp>

#include "base/environment.hpp"
#include "gpu/commands.hpp"
#include "gpu/pipelines.hpp"
#include "gpu/staging.hpp"

namespace pickscope::gpu {
namespace {

/// Each has an allocation of its own, and Vulkan promises only 4,096 of those.
constexpr std::uint32_t max_indexed_images = 1024;

std::uint32_t indexed_images_of(const Adapter& adapter) {
    if (!adapter.indexes_images) return 0;
    // The slots' texel buffers count toward the same limits, and Vulkan promises room for 16.
    const VkPhysicalDeviceLimits& limits = adapter.properties.limits;
    const std::uint32_t room = std::min({limits.maxPerStageDescriptorSampledImages,
                                         limits.maxDescriptorSetSampledImages, limits.maxPerStageResources - 1});
    return std::min(room - slot_count, max_indexed_images);
}

Capabilities capabilities_of(const Adapter& adapter) {
    const VkPhysicalDeviceLimits& limits = adapter.properties.limits;
    const VkPhysicalDeviceType type = adapter.properties.deviceType;
    Capabilities result{.atomic64 = adapter.info.atomic64,
                        .lavapipe = adapter.driver == VK_DRIVER_ID_MESA_LLVMPIPE,
                        .unified_memory = type == VK_PHYSICAL_DEVICE_TYPE_CPU,
                        .swapchain = has_extension(adapter.extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME),
                        .subpixel_bits = std::min(static_cast<int>(limits.subPixelPrecisionBits), 8),
                        .max_texels = limits.maxTexelBufferElements,
                        .indexed_images = indexed_images_of(adapter),
                        .max_image_size = std::min(
                            {limits.maxImageDimension2D, limits.maxFramebufferWidth, limits.maxFramebufferHeight}),
                        .max_viewport_size = std::min(limits.maxViewportDimensions[0], limits.maxViewportDimensions[1]),
                        .max_allocation = adapter.max_allocation};
    if (base::environment_flag("PICKSCOPE_MIN_LIMITS")) {
        // Sub-pixel precision stays: it must be what the hardware really snaps to.
        result.lavapipe = false;
        result.unified_memory = false;
        result.max_texels = 65536;
        result.indexed_images = std::min(result.indexed_images, 16 - slot_count);
        result.max_image_size = 4096;
        result.max_viewport_size = 4096;
        result.max_allocation = VkDeviceSize{1} << 30;
    }
    // Lavapipe's samplers are software too, and not all its versions can index them. All are to give the same picture.
    if (result.lavapipe) result.indexed_images = 0;
    return result;
}

/// Lavapipe does float arithmetic on the integers of branches that are not taken. Those are denormal, and
/// cost Intel processors a hundred times as much. Its threads start here, and inherit the mode that takes them for 0.
VkResult create_device(const Adapter& adapter, const VkDeviceCreateInfo& info, VkDevice& device) {
#ifdef __SSE__
    if (adapter.driver == VK_DRIVER_ID_MESA_LLVMPIPE) {
        const unsigned mode = _mm_getcsr();
        _mm_setcsr(mode | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
        const VkResult result = vkCreateDevice(adapter.handle, &info, nullptr, &device);
        _mm_setcsr(mode);
        return result;
    }
#endif
    return vkCreateDevice(adapter.handle, &info, nullptr, &device);
}

struct OpenDevices {
    std::mutex mutex;
    std::vector<Device*> all;
};

OpenDevices& open_devices() {
    static auto* const devices = new OpenDevices;
    return *devices;
}

}  // namespace

Device& Device::get() {
    Adapter adapter = chosen_adapter();
    const Capabilities capabilities = capabilities_of(adapter);
    auto& [mutex, all] = open_devices();
    const std::lock_guard lock(mutex);
    for (Device* device : all) {
        if (device->lost()) {
            device->wait_idle();
        } else if (device->adapter_.handle == adapter.handle && device->capabilities_ == capabilities) {
            return *device;
        }
    }
    all.push_back(new Device(std::move(adapter), capabilities));
    watch_at_exit(all.back()->progress_);
    return *all.back();
}

Device::Device(Adapter adapter, const Capabilities& capabilities)
    : adapter_(std::move(adapter)), capabilities_(capabilities) {
    vkGetPhysicalDeviceMemoryProperties(adapter_.handle, &memory_);

    std::vector<const char*> extensions(needed_extensions.begin(), needed_extensions.end());
    for (const char* name : {"VK_KHR_swapchain", "VK_KHR_portability_subset"}) {
        if (has_extension(adapter_.extensions, name)) extensions.push_back(name);
    }
    const VkBool32 atomic64 = capabilities_.atomic64 ? VK_TRUE : VK_FALSE;
    const VkBool32 images = capabilities_.indexed_images > 0 ? VK_TRUE : VK_FALSE;
    VkPhysicalDeviceDynamicRenderingFeatures rendering{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES, .dynamicRendering = VK_TRUE};
    VkPhysicalDeviceSynchronization2Features synchronization{
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SYNCHRONIZATION_2_FEATURES,
        .pNext = &rendering,
        .synchronization2 = VK_TRUE};
    VkPhysicalDeviceVulkan12Features features12{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES,
                                                .pNext = &synchronization,
                                                .shaderBufferInt64Atomics = atomic64,
                                                .shaderSampledImageArrayNonUniformIndexing = images,
                                                .descriptorBindingPartiallyBound = images,
                                                .runtimeDescriptorArray = images,
                                                .bufferDeviceAddress = VK_TRUE};
    const VkPhysicalDeviceFeatures features{
        .fragmentStoresAndAtomics = VK_TRUE, .shaderSampledImageArrayDynamicIndexing = images, .shaderInt64 = atomic64};
    const float priority = 1;
    const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                        .queueFamilyIndex = adapter_.queue_family,
                                        .queueCount = 1,
                                        .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                  .pNext = &features12,
                                  .queueCreateInfoCount = 1,
                                  .pQueueCreateInfos = &queue,
                                  .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
                                  .ppEnabledExtensionNames = extensions.data(),
                                  .pEnabledFeatures = &features};
    check(create_device(adapter_, info, handle_), "open " + adapter_.info.name);
    vkGetDeviceQueue(handle_, adapter_.queue_family, 0, &queue_);
    pipelines_ = new Pipelines(*this);
    staging_ = new Staging(*this);
    if (adapter_.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU) {
        finished_ = Buffer::make(*this, sizeof(std::uint32_t), Memory::readback);
        *finished_->data<std::uint32_t>() = 0;
        progress_.finished = finished_->data<std::uint32_t>();
    }
}

void Device::check(VkResult result, std::string_view action) {
    if (result == VK_ERROR_DEVICE_LOST) progress_.lost = true;
    gpu::check(result, action);
}

std::uint32_t Device::memory_type(std::uint32_t allowed, std::initializer_list<VkMemoryPropertyFlags> choices) const {
    for (const VkMemoryPropertyFlags wanted : choices) {
        for (std::uint32_t type = 0; type < memory_.memoryTypeCount; ++type) {
            if ((allowed >> type & 1U) != 0 && (memory_.memoryTypes[type].propertyFlags & wanted) == wanted)
                return type;
        }
    }
    throw Error(ErrorCode::no_device, "The device has no suitable kind of memory.");
}

void Device::wait_idle() {
    // A lost device has nothing left to wait for, so the result does not matter.
    with_queue(vkQueueWaitIdle);
    collect();
}

Device::Recorder Device::take_recorder() {
    collect();
    {
        const std::lock_guard lock(mutex_);
        if (!spare_recorders_.empty()) {
            Recorder spare = std::move(spare_recorders_.back());
            spare_recorders_.pop_back();
            return spare;
        }
    }
    Recorder recorder;
    const VkCommandPoolCreateInfo pool{.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                       .flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
                                       .queueFamilyIndex = adapter_.queue_family};
    check(vkCreateCommandPool(handle_, &pool, nullptr, &recorder.pool), "make a command pool");
    const VkCommandBufferAllocateInfo buffer{
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = recorder.pool, .commandBufferCount = 1};
    check(vkAllocateCommandBuffers(handle_, &buffer, &recorder.buffer), "make a command buffer");
    const VkFenceCreateInfo fence{.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    check(vkCreateFence(handle_, &fence, nullptr, &recorder.fence), "make a fence");
    if (adapter_.timestamps) {
        const VkQueryPoolCreateInfo queries{.sType = VK_STRUCTURE_TYPE_QUERY_POOL_CREATE_INFO,
                                            .queryType = VK_QUERY_TYPE_TIMESTAMP,
                                            .queryCount = Commands::max_timestamps};
        check(vkCreateQueryPool(handle_, &queries, nullptr, &recorder.timestamps), "make a query pool");
    }
    return recorder;
}

void Device::return_recorder(Recorder recorder) {
    const std::lock_guard lock(mutex_);
    spare_recorders_.push_back(std::move(recorder));
}

void Device::hold_until_done(std::shared_ptr<Commands> commands) {
    const std::lock_guard lock(mutex_);
    in_flight_.push_back(std::move(commands));
}

void Device::collect() {
    // They are destroyed after the lock is released, since that hands their recorders back.
    std::vector<std::shared_ptr<Commands>> finished;
    const std::lock_guard lock(mutex_);
    while (!in_flight_.empty() && in_flight_.front()->done()) {
        finished.push_back(std::move(in_flight_.front()));
        in_flight_.pop_front();
    }
}

}  // namespace pickscope::gpu

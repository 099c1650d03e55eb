/// `Device`: the logical device that everything is drawn on, and what it can do.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <vector>

#include "gpu/descriptors.hpp"
#include "gpu/exit.hpp"
#include "gpu/instance.hpp"

namespace pickscope::gpu {

class Buffer;
class Commands;
class Pipelines;
class Staging;

/// What the layers above may rely on. Environment variables take things away, so that one driver tests every path.
struct Capabilities {
    bool atomic64 = false;        ///< Off with `PICKSCOPE_NO_ATOMIC64=1`.
    bool lavapipe = false;        ///< Work is to be shaped for Mesa's software driver. Other CPU drivers differ.
    bool unified_memory = false;  ///< The host can read device buffers quickly, in place.
    bool swapchain = false;
    int subpixel_bits = 4;             ///< At most 8.
    std::uint32_t max_texels = 0;      ///< In a view of a buffer.
    std::uint32_t indexed_images = 0;  ///< The size of an `ImageTable`, or 0 if there is to be none.
    std::uint32_t max_image_size = 0;
    std::uint32_t max_viewport_size = 0;
    VkDeviceSize max_allocation = 0;

    bool operator==(const Capabilities&) const = default;
};

/// A logical device and its one queue. Devices live as long as the process, so compiled pipelines do too.
/// All members are safe to call from any thread.
class Device {
public:
    /// The device that the environment now asks for, opened at first use, and again after it was lost.
    /// `PICKSCOPE_MIN_LIMITS=1` makes it act as a discrete GPU with the least limits that Vulkan allows.
    static Device& get();

    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    ~Device() = delete;

    [[nodiscard]] VkDevice handle() const { return handle_; }
    [[nodiscard]] const Adapter& adapter() const { return adapter_; }
    [[nodiscard]] const Capabilities& capabilities() const { return capabilities_; }
    [[nodiscard]] Pipelines& pipelines() const { return *pipelines_; }
    [[nodiscard]] Staging& staging() const { return *staging_; }
    [[nodiscard]] bool lost() const { return progress_.lost; }

    /// As `gpu::check`, and remembers a loss.
    void check(VkResult result, std::string_view action);

    /// The first memory type among `allowed` that has all of the first of the `choices` that any has.
    [[nodiscard]] std::uint32_t memory_type(std::uint32_t allowed,
                                            std::initializer_list<VkMemoryPropertyFlags> choices) const;

    /// Calls `action(queue)` while no other thread uses the queue.
    template <class Action>
    auto with_queue(Action&& action) {
        const std::lock_guard lock(queue_mutex_);
        return action(queue_);
    }

    /// Waits for all submitted work, and frees what only that work held.
    void wait_idle();

    /// Lets go of the submissions that are done.
    void collect();

private:
    friend class Commands;

    /// What recording and waiting need. They are reused, as making them costs more than a small submission.
    struct Recorder {
        VkCommandPool pool = VK_NULL_HANDLE;
        VkCommandBuffer buffer = VK_NULL_HANDLE;
        VkFence fence = VK_NULL_HANDLE;
        VkQueryPool timestamps = VK_NULL_HANDLE;
        DescriptorPools descriptors;
    };

    Device(Adapter adapter, const Capabilities& capabilities);

    Recorder take_recorder();
    void return_recorder(Recorder recorder);
    void hold_until_done(std::shared_ptr<Commands> commands);

    Adapter adapter_;
    Capabilities capabilities_;
    VkPhysicalDeviceMemoryProperties memory_{};
    VkDevice handle_ = VK_NULL_HANDLE;
    VkQueue queue_ = VK_NULL_HANDLE;
    Pipelines* pipelines_ = nullptr;
    Staging* staging_ = nullptr;
    Progress progress_;
    std::shared_ptr<Buffer> finished_;  ///< Holds `Progress::finished`, if the device is the CPU.
    std::mutex queue_mutex_;

    std::mutex mutex_;
    std::vector<Recorder> spare_recorders_;
    std::deque<std::shared_ptr<Commands>> in_flight_;
};

}  // namespace pickscope::gpu

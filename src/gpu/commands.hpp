/// `Commands`: records copies, dispatches and draws, and submits them to the device.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "gpu/barriers.hpp"
#include "gpu/image_table.hpp"
#include "gpu/memory.hpp"
#include "gpu/pipelines.hpp"

namespace pickscope::gpu {

/// One submission: recorded by one thread, then waited for by any. It keeps alive every buffer and image that it is
/// given until it is done, and it starts after all earlier submissions and ends with its writes visible to the host.
///
/// Commands are listed first and reach Vulkan later, so that all the pipelines they lack can be compiled at once.
class Commands : public std::enable_shared_from_this<Commands> {
public:
    static constexpr std::uint32_t max_timestamps = 256;

    /// Workgroups in a row of a dispatch. More than this many wrap into further rows.
    static constexpr std::uint32_t groups_per_row = 32768;

    static std::shared_ptr<Commands> begin(Device& device);

    explicit Commands(Device& device) : device_(device), recorder_(device.take_recorder()) {}
    Commands(const Commands&) = delete;
    Commands& operator=(const Commands&) = delete;
    ~Commands();

    [[nodiscard]] Device& device() const { return device_; }

    /// The command buffer, with all commands so far in it, for a command of the caller's own that uses buffers so.
    /// Ask anew after adding others.
    VkCommandBuffer handle(Use use);

    /// A descriptor set for such a command, which lasts as long as the submission.
    VkDescriptorSet allocate_set(VkDescriptorSetLayout layout) {
        return recorder_.descriptors.allocate(device_, layout);
    }

    void keep(std::shared_ptr<const void> object) { kept_.push_back(std::move(object)); }

    /// Makes all later commands wait for all earlier ones, and see what they wrote to buffers.
    void barrier() { barriers_.request(); }

    /// Changes the layout of all levels of an image, after its uses in the first and before those in the second.
    void change_layout(VkImage image, VkImageLayout from, VkImageLayout to,
                       VkImageAspectFlags aspect = VK_IMAGE_ASPECT_COLOR_BIT);

    void fill(const BufferPtr& buffer, std::size_t offset, std::size_t bytes, std::uint32_t word);
    void copy(const BufferPtr& from, std::size_t from_offset, const BufferPtr& to, std::size_t to_offset,
              std::size_t bytes);

    /// Copies a rectangle of an attachment into a buffer, once after each drawing, with its rows packed.
    void copy(const TexturePtr& from, VkRect2D area, const BufferPtr& to, std::size_t to_offset);

    /// Fills all levels of an image for shaders to read. In the buffer they follow each other, with their rows packed.
    void copy(const BufferPtr& from, const TexturePtr& to, std::size_t texel_bytes);

    /// Copies host bytes, a multiple of 4, into a buffer.
    void write(const BufferPtr& to, std::size_t offset, std::span<const std::byte> bytes);

    /// Binds the uniform buffer. It also stands in for each slot that has no buffer yet.
    void bind_uniforms(const BufferPtr& buffer);
    void bind(std::uint32_t slot, const BufferPtr& buffer);

    /// Binds the images that compute shaders may sample, if there are any.
    void bind_images(const ImageTablePtr& images);

    [[nodiscard]] const BufferPtr& bound(std::uint32_t slot) const { return slots_.at(slot); }

    /// Whether shaders are to read the slots as texels: on lavapipe, if every bound buffer is small enough for that.
    [[nodiscard]] bool texels_reach() const;

    template <class T>
    void push(const T& constants) {
        static_assert(push_offset + sizeof(T) <= push_bytes);
        add([layout = device_.pipelines().layout(), constants](VkCommandBuffer commands) {
            vkCmdPushConstants(commands, layout, all_stages, push_offset, sizeof(T), &constants);
        });
    }

    /// Runs at least so many workgroups. The shader must ignore those past the end.
    void dispatch(Shader shader, const Constants& constants, std::size_t groups);
    void dispatch(Shader shader, const Constants& constants, std::uint32_t columns, std::uint32_t rows);
    void dispatch_indirect(Shader shader, const Constants& constants, const BufferPtr& arguments, std::size_t offset);

    /// Starts drawing in `area`. The two attachments, cleared to 0, are both given or both null.
    void begin_drawing(const VkViewport& viewport, VkRect2D area, const TexturePtr& ids, const TexturePtr& depths);
    void draw_indirect(Shader vertex, Shader fragment, const Constants& constants, const BufferPtr& arguments,
                       std::size_t offset);
    void end_drawing();

    /// Turns on `timestamp`, which otherwise does nothing.
    void start_timing();

    /// Notes the time, and gives a name to the work recorded since the timestamp before.
    void timestamp(const char* name);

    [[nodiscard]] bool has_timestamps() const { return timestamp_names_.size() > 1; }

    /// The name of each timestamp, with the milliseconds since the one before. Call it once the submission is done.
    [[nodiscard]] std::vector<std::pair<std::string, double>> durations() const;

    /// Hands it to the device, and returns at once. Only its transfers wait for the first semaphore.
    void submit(VkSemaphore wait_for = VK_NULL_HANDLE, VkSemaphore signal = VK_NULL_HANDLE);

    /// Whether it has finished, or failed. It never waits.
    [[nodiscard]] bool done() const;

    /// Throws if the device was lost.
    void wait() const;

    [[nodiscard]] std::uint32_t draws() const { return draws_; }
    [[nodiscard]] std::uint32_t dispatches() const { return dispatches_; }

private:
    using Step = std::function<void(VkCommandBuffer)>;

    void add(Step step) { steps_.push_back(std::move(step)); }

    /// Adds the barrier, if one is due, that a command with these uses needs.
    void prepare(std::initializer_list<Use> uses);

    /// Puts the listed commands into the command buffer.
    void record();

    /// A set with the buffers that are bound now.
    VkDescriptorSet current_set();
    void bind_pipeline(const PipelineDescription& description);
    void add_timestamp(const char* name);

    Device& device_;
    Device::Recorder recorder_;
    /// The commands that are not yet in the command buffer, the pipelines that they bind, and those pipelines once
    /// compiled.
    std::vector<Step> steps_;
    std::vector<PipelineDescription> descriptions_;
    std::vector<VkPipeline> pipelines_;

    std::vector<std::shared_ptr<const void>> kept_;
    BarrierTracker barriers_;
    VkDescriptorSet set_ = VK_NULL_HANDLE;  ///< Null once another buffer is bound.
    VkDescriptorSet images_ = VK_NULL_HANDLE;
    const Buffer* uniforms_ = nullptr;
    std::array<BufferPtr, slot_count> slots_{};
    std::vector<const char*> timestamp_names_;
    bool has_attachments_ = false;
    std::uint32_t number_ = 0;  ///< Its place among the device's submissions.
    std::uint32_t draws_ = 0;
    std::uint32_t dispatches_ = 0;
};

using CommandsPtr = std::shared_ptr<Commands>;

}  // namespace pickscope::gpu

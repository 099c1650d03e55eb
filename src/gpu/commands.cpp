// Turns the calls on `Commands` into Vulkan commands.
#include "gpu/commands.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "gpu/counters.hpp"
#include "gpu/faults.hpp"
#include "gpu/staging.hpp"

namespace pickscope::gpu {
namespace {

void record_barrier(VkCommandBuffer commands, const VkMemoryBarrier2& barrier) {
    const VkDependencyInfo info{
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .memoryBarrierCount = 1, .pMemoryBarriers = &barrier};
    vkCmdPipelineBarrier2KHR(commands, &info);
    ++counters.barriers;
}

VkRenderingAttachmentInfo cleared_attachment(const Texture& texture) {
    return {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
            .imageView = texture.view(),
            .imageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
            .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
            .storeOp = VK_ATTACHMENT_STORE_OP_STORE};
}

}  // namespace

CommandsPtr Commands::begin(Device& device) {
    if (device.lost()) gpu::check(VK_ERROR_DEVICE_LOST, "record commands");
    auto commands = std::make_shared<Commands>(device);
    device.check(vkResetFences(device.handle(), 1, &commands->recorder_.fence), "reset a fence");
    const VkCommandBufferBeginInfo info{.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                        .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    device.check(vkBeginCommandBuffer(commands->recorder_.buffer, &info), "record commands");
    return commands;
}

Commands::~Commands() {
    if (process_is_exiting() || vkResetCommandPool(device_.handle(), recorder_.pool, 0) != VK_SUCCESS) return;
    recorder_.descriptors.reset(device_.handle());
    device_.return_recorder(std::move(recorder_));
}

void Commands::record() {
    if (!descriptions_.empty()) pipelines_ = device_.pipelines().get(descriptions_);
    descriptions_.clear();
    for (const Step& step : std::exchange(steps_, {})) step(recorder_.buffer);
}

VkCommandBuffer Commands::handle(Use use) {
    prepare({use});
    record();
    return recorder_.buffer;
}

void Commands::prepare(std::initializer_list<Use> uses) {
    if (const std::optional<VkMemoryBarrier2> due = barriers_.before(uses)) {
        add([barrier = *due](VkCommandBuffer commands) { record_barrier(commands, barrier); });
    }
}

void Commands::change_layout(VkImage image, VkImageLayout from, VkImageLayout to, VkImageAspectFlags aspect) {
    add([barrier = layout_change(image, from, to, aspect)](VkCommandBuffer commands) {
        const VkDependencyInfo info{
            .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &barrier};
        vkCmdPipelineBarrier2KHR(commands, &info);
    });
}

void Commands::fill(const BufferPtr& buffer, std::size_t offset, std::size_t bytes, std::uint32_t word) {
    if (bytes == 0) return;
    keep(buffer);
    prepare({Use::transfer});
    add([=](VkCommandBuffer commands) { vkCmdFillBuffer(commands, buffer->handle(), offset, bytes, word); });
}

void Commands::copy(const BufferPtr& from, std::size_t from_offset, const BufferPtr& to, std::size_t to_offset,
                    std::size_t bytes) {
    if (bytes == 0) return;
    keep(from);
    keep(to);
    prepare({Use::transfer});
    const VkBufferCopy region{from_offset, to_offset, bytes};
    add([=](VkCommandBuffer commands) { vkCmdCopyBuffer(commands, from->handle(), to->handle(), 1, &region); });
}

void Commands::copy(const TexturePtr& from, VkRect2D area, const BufferPtr& to, std::size_t to_offset) {
    keep(from);
    keep(to);
    const VkBufferImageCopy region{.bufferOffset = to_offset,
                                   .imageSubresource = {from->aspect(), 0, 0, 1},
                                   .imageOffset = {area.offset.x, area.offset.y, 0},
                                   .imageExtent = {area.extent.width, area.extent.height, 1}};
    constexpr VkImageLayout source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL;
    change_layout(from->handle(), VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL, source, from->aspect());
    prepare({Use::transfer});
    add([=](VkCommandBuffer commands) {
        vkCmdCopyImageToBuffer(commands, from->handle(), source, to->handle(), 1, &region);
    });
}

void Commands::copy(const BufferPtr& from, const TexturePtr& to, std::size_t texel_bytes) {
    keep(from);
    keep(to);
    std::vector<VkBufferImageCopy> regions;
    VkDeviceSize offset = 0;
    for (std::uint32_t level = 0; level < to->levels(); ++level) {
        const VkExtent3D extent{std::max(to->extent().width >> level, 1U), std::max(to->extent().height >> level, 1U),
                                1};
        regions.push_back(
            {.bufferOffset = offset, .imageSubresource = {to->aspect(), level, 0, 1}, .imageExtent = extent});
        offset += texel_bytes * extent.width * extent.height;
    }
    constexpr VkImageLayout target = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    change_layout(to->handle(), VK_IMAGE_LAYOUT_UNDEFINED, target);
    prepare({Use::transfer});
    add([=](VkCommandBuffer commands) {
        vkCmdCopyBufferToImage(commands, from->handle(), to->handle(), target, to->levels(), regions.data());
    });
    change_layout(to->handle(), target, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
}

void Commands::write(const BufferPtr& to, std::size_t offset, std::span<const std::byte> bytes) {
    // Vulkan carries up to 64 KiB in the command buffer itself. More goes through a staging buffer.
    constexpr std::size_t max_inline = 65536;
    if (bytes.empty()) return;
    if (bytes.size() <= max_inline) {
        keep(to);
        prepare({Use::transfer});
        add([=, data = std::vector(bytes.begin(), bytes.end())](VkCommandBuffer commands) {
            vkCmdUpdateBuffer(commands, to->handle(), offset, data.size(), data.data());
        });
        return;
    }
    const BufferPtr staging = device_.staging().take(bytes.size());
    std::memcpy(staging->data(), bytes.data(), bytes.size());
    copy(staging, 0, to, offset, bytes.size());
}

void Commands::bind_uniforms(const BufferPtr& buffer) {
    keep(buffer);
    if (std::exchange(uniforms_, buffer.get()) != buffer.get()) set_ = VK_NULL_HANDLE;
}

void Commands::bind(std::uint32_t slot, const BufferPtr& buffer) {
    keep(buffer);
    // Only lavapipe reads the slots as texels. For other drivers, any buffer will do in the set.
    if (std::exchange(slots_.at(slot), buffer) != buffer && device_.capabilities().lavapipe) set_ = VK_NULL_HANDLE;
}

void Commands::bind_images(const ImageTablePtr& images) {
    keep(images);
    images_ = images ? images->set() : VK_NULL_HANDLE;
}

bool Commands::texels_reach() const {
    return device_.capabilities().lavapipe && std::ranges::all_of(slots_, [&](const BufferPtr& buffer) {
               return buffer == nullptr || buffer->size() / 16 <= device_.capabilities().max_texels;
           });
}

VkDescriptorSet Commands::current_set() {
    if (set_ != VK_NULL_HANDLE) return set_;
    set_ = allocate_set(device_.pipelines().set_layout());
    std::array<VkBufferView, slot_count> texels{};
    std::ranges::transform(slots_, texels.begin(), [&](const BufferPtr& b) { return (b ? *b : *uniforms_).texels(); });
    const VkDescriptorBufferInfo uniforms{uniforms_->handle(), 0, uniforms_->size()};
    const std::array<VkWriteDescriptorSet, 2> writes{{
        {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
         .dstSet = set_,
         .dstBinding = 0,
         .descriptorCount = 1,
         .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER,
         .pBufferInfo = &uniforms},
        {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
         .dstSet = set_,
         .dstBinding = 1,
         .descriptorCount = slot_count,
         .descriptorType = VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER,
         .pTexelBufferView = texels.data()},
    }};
    vkUpdateDescriptorSets(device_.handle(), writes.size(), writes.data(), 0, nullptr);
    return set_;
}

void Commands::bind_pipeline(const PipelineDescription& description) {
    std::array<VkDeviceAddress, slot_count> addresses{};
    std::ranges::transform(slots_, addresses.begin(),
                           [&](const BufferPtr& b) { return (b ? *b : *uniforms_).address(); });
    const auto point = description.fragment.empty() ? VK_PIPELINE_BIND_POINT_COMPUTE : VK_PIPELINE_BIND_POINT_GRAPHICS;
    const std::size_t index = descriptions_.size();
    descriptions_.push_back(description);
    const std::array sets{current_set(), images_};
    add([=, this](VkCommandBuffer commands) {
        VkPipelineLayout const layout = device_.pipelines().layout();
        vkCmdBindPipeline(commands, point, pipelines_[index]);
        vkCmdBindDescriptorSets(commands, point, layout, 0, sets[1] != VK_NULL_HANDLE ? 2 : 1, sets.data(), 0, nullptr);
        vkCmdPushConstants(commands, layout, all_stages, 0, sizeof addresses, addresses.data());
    });
}

void Commands::dispatch(Shader shader, const Constants& constants, std::size_t groups) {
    if (groups == 0) return;
    const auto rows = static_cast<std::uint32_t>((groups + groups_per_row - 1) / groups_per_row);
    dispatch(shader, constants, static_cast<std::uint32_t>((groups + rows - 1) / rows), rows);
}

void Commands::dispatch(Shader shader, const Constants& constants, std::uint32_t columns, std::uint32_t rows) {
    if (dispatch_observer != nullptr) dispatch_observer->dispatched(std::uint64_t{columns} * rows);
    prepare({Use::compute});
    bind_pipeline({.first = shader, .constants = constants});
    add([=](VkCommandBuffer commands) { vkCmdDispatch(commands, columns, rows, 1); });
    ++dispatches_;
}

void Commands::dispatch_indirect(Shader shader, const Constants& constants, const BufferPtr& arguments,
                                 std::size_t offset) {
    if (broken_indirect_dispatch) return;
    keep(arguments);
    prepare({Use::indirect, Use::compute});
    bind_pipeline({.first = shader, .constants = constants});
    add([=](VkCommandBuffer commands) { vkCmdDispatchIndirect(commands, arguments->handle(), offset); });
    ++dispatches_;
}

void Commands::begin_drawing(const VkViewport& viewport, VkRect2D area, const TexturePtr& ids,
                             const TexturePtr& depths) {
    has_attachments_ = ids != nullptr;
    if (has_attachments_) {
        for (const TexturePtr& texture : {ids, depths}) {
            keep(texture);
            change_layout(texture->handle(), VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                          texture->aspect());
        }
    }
    prepare({Use::indirect, Use::drawing});
    add([=](VkCommandBuffer commands) {
        VkRenderingInfo info{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = area, .layerCount = 1};
        VkRenderingAttachmentInfo color{};
        VkRenderingAttachmentInfo depth{};
        if (ids) {
            color = cleared_attachment(*ids);
            depth = cleared_attachment(*depths);
            info.colorAttachmentCount = 1;
            info.pColorAttachments = &color;
            info.pDepthAttachment = &depth;
        }
        vkCmdBeginRenderingKHR(commands, &info);
        vkCmdSetViewport(commands, 0, 1, &viewport);
        vkCmdSetScissor(commands, 0, 1, &area);
    });
}

void Commands::draw_indirect(Shader vertex, Shader fragment, const Constants& constants, const BufferPtr& arguments,
                             std::size_t offset) {
    keep(arguments);
    bind_pipeline({vertex, fragment, constants, has_attachments_});
    add([=](VkCommandBuffer commands) { vkCmdDrawIndirect(commands, arguments->handle(), offset, 1, 0); });
    ++draws_;
}

void Commands::end_drawing() { add(vkCmdEndRenderingKHR); }

void Commands::start_timing() {
    if (recorder_.timestamps == VK_NULL_HANDLE) return;
    add([this](VkCommandBuffer commands) { vkCmdResetQueryPool(commands, recorder_.timestamps, 0, max_timestamps); });
    add_timestamp("");
}

void Commands::timestamp(const char* name) {
    if (dispatch_observer != nullptr) dispatch_observer->ended(name);
    if (!timestamp_names_.empty() && timestamp_names_.size() < max_timestamps) add_timestamp(name);
}

void Commands::add_timestamp(const char* name) {
    add([this, query = static_cast<std::uint32_t>(timestamp_names_.size())](VkCommandBuffer commands) {
        constexpr VkPipelineStageFlags2 every_stage = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT;
        vkCmdWriteTimestamp2KHR(commands, every_stage, recorder_.timestamps, query);
        // Passes that are timed must not overlap. Lavapipe also takes the time only at the next barrier.
        record_barrier(
            commands,
            {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, .srcStageMask = every_stage, .dstStageMask = every_stage});
    });
    timestamp_names_.push_back(name);
}

std::vector<std::pair<std::string, double>> Commands::durations() const {
    if (timestamp_names_.empty()) return {};
    std::vector<std::uint64_t> ticks(timestamp_names_.size());
    device_.check(
        vkGetQueryPoolResults(device_.handle(), recorder_.timestamps, 0, static_cast<std::uint32_t>(ticks.size()),
                              8 * ticks.size(), ticks.data(), 8, VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT),
        "read timestamps");
    const double tick = 1e-6 * device_.adapter().properties.limits.timestampPeriod;
    std::vector<std::pair<std::string, double>> result;
    for (std::size_t i = 1; i < ticks.size(); ++i) {
        result.emplace_back(timestamp_names_[i],
                            tick * static_cast<double>(std::max(ticks[i], ticks[i - 1]) - ticks[i - 1]));
    }
    return result;
}

void Commands::submit(VkSemaphore wait_for, VkSemaphore signal) {
    record();  // Pipelines are compiled before the queue is locked.
    const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_TRANSFER_BIT;
    const VkSubmitInfo info{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .waitSemaphoreCount = wait_for != VK_NULL_HANDLE ? 1U : 0U,
                            .pWaitSemaphores = &wait_for,
                            .pWaitDstStageMask = &stage,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &recorder_.buffer,
                            .signalSemaphoreCount = signal != VK_NULL_HANDLE ? 1U : 0U,
                            .pSignalSemaphores = &signal};
    device_.with_queue([&](VkQueue queue) {
        // End by noting its number for the exit handler, and by showing the host all that it wrote.
        number_ = device_.progress_.submitted + 1;
        barrier();
        if (device_.finished_) fill(device_.finished_, 0, sizeof number_, number_);
        barrier();
        device_.check(vkEndCommandBuffer(handle(Use::host)), "record commands");

        device_.check(
            submission_fault.strikes() ? VK_ERROR_DEVICE_LOST : vkQueueSubmit(queue, 1, &info, recorder_.fence),
            "submit commands");
        device_.progress_.submitted = number_;
        watch_this_thread();
        ++counters.submissions;
        device_.hold_until_done(shared_from_this());
    });
}

bool Commands::done() const { return vkGetFenceStatus(device_.handle(), recorder_.fence) != VK_NOT_READY; }

void Commands::wait() const {
    if (number_ == device_.progress_.submitted) ++counters.stalls;
    device_.check(vkWaitForFences(device_.handle(), 1, &recorder_.fence, VK_TRUE, UINT64_MAX), "wait for the device");
    device_.collect();
}

}  // namespace pickscope::gpu

// The stages and accesses of each use of a buffer, and of each layout of an image.
#include "gpu/barriers.hpp"

#include <utility>

namespace pickscope::gpu {
namespace {

struct Scope {
    VkPipelineStageFlags2 stages = 0;
    VkAccessFlags2 reads = 0;
    VkAccessFlags2 writes = 0;

    Scope operator|(const Scope& other) const {
        return {stages | other.stages, reads | other.reads, writes | other.writes};
    }
};

constexpr VkAccessFlags2 shader_reads = VK_ACCESS_2_SHADER_READ_BIT | VK_ACCESS_2_UNIFORM_READ_BIT;
constexpr Scope transfer_scope{VK_PIPELINE_STAGE_2_TRANSFER_BIT, VK_ACCESS_2_TRANSFER_READ_BIT,
                               VK_ACCESS_2_TRANSFER_WRITE_BIT};

/// In the order of `Use`.
constexpr std::array<Scope, 5> use_scopes{{
    transfer_scope,
    {VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT, shader_reads, VK_ACCESS_2_SHADER_WRITE_BIT},
    {VK_PIPELINE_STAGE_2_DRAW_INDIRECT_BIT, VK_ACCESS_2_INDIRECT_COMMAND_READ_BIT},
    {VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT | VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT, shader_reads,
     VK_ACCESS_2_SHADER_WRITE_BIT},
    {VK_PIPELINE_STAGE_2_HOST_BIT, VK_ACCESS_2_HOST_READ_BIT},
}};

constexpr unsigned bit_of(Use use) { return 1U << static_cast<unsigned>(use); }

Scope scope_of_uses(unsigned uses) {
    Scope scope;
    for (std::size_t i = 0; i < use_scopes.size(); ++i) {
        if ((uses >> i & 1U) != 0) scope = scope | use_scopes[i];
    }
    return scope;
}

Scope scope_of_layout(VkImageLayout layout, VkImageAspectFlags aspect) {
    constexpr Scope color{VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT, VK_ACCESS_2_COLOR_ATTACHMENT_READ_BIT,
                          VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT};
    constexpr Scope depth{VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT,
                          VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT,
                          VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT};
    const Scope attachment = aspect == VK_IMAGE_ASPECT_DEPTH_BIT ? depth : color;
    switch (layout) {
        case VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL: return {transfer_scope.stages, transfer_scope.reads};
        case VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL: return {transfer_scope.stages, 0, transfer_scope.writes};
        case VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL: return attachment;
        case VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL:
            return {VK_PIPELINE_STAGE_2_FRAGMENT_SHADER_BIT | VK_PIPELINE_STAGE_2_COMPUTE_SHADER_BIT,
                    VK_ACCESS_2_SHADER_READ_BIT};
        // Its content is discarded, but an earlier frame may still be drawing or copying it.
        case VK_IMAGE_LAYOUT_UNDEFINED: return attachment | transfer_scope;
        // Presenting waits for a semaphore instead.
        default: return {};
    }
}

}  // namespace

BarrierTracker::BarrierTracker() : since_request_(bit_of(Use::host) - 1) { request(); }

void BarrierTracker::request() {
    for (unsigned& awaited : awaited_) awaited |= since_request_;
    since_request_ = 0;
}

std::optional<VkMemoryBarrier2> BarrierTracker::before(std::initializer_list<Use> uses) {
    unsigned sources = 0;
    unsigned waiting = 0;
    for (const Use use : uses) {
        const unsigned awaited = std::exchange(awaited_.at(static_cast<std::size_t>(use)), 0);
        sources |= awaited;
        waiting |= awaited != 0 ? bit_of(use) : 0;
        since_request_ |= bit_of(use);
    }
    if (sources == 0) return std::nullopt;
    const Scope from = scope_of_uses(sources);
    const Scope to = scope_of_uses(waiting);
    return VkMemoryBarrier2{.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
                            .srcStageMask = from.stages,
                            .srcAccessMask = from.writes,
                            .dstStageMask = to.stages,
                            .dstAccessMask = to.reads | to.writes};
}

VkImageMemoryBarrier2 layout_change(VkImage image, VkImageLayout from, VkImageLayout to, VkImageAspectFlags aspect) {
    const Scope earlier = scope_of_layout(from, aspect);
    const Scope later = scope_of_layout(to, aspect);
    return {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
            .srcStageMask = earlier.stages,
            .srcAccessMask = earlier.writes,
            .dstStageMask = later.stages,
            .dstAccessMask = later.reads | later.writes,
            .oldLayout = from,
            .newLayout = to,
            .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
            .image = image,
            .subresourceRange = {aspect, 0, VK_REMAINING_MIP_LEVELS, 0, 1}};
}

}  // namespace pickscope::gpu

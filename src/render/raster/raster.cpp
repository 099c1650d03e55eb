#include "render/raster/raster.hpp"

#include "render/cull/cull.hpp"

namespace pickscope::render {
namespace {

#include "spirv/interleave_comp.inc"
#include "spirv/large_frag_to_attachments.inc"
#include "spirv/large_frag_to_buffer.inc"
#include "spirv/large_frag_to_marks.inc"
#include "spirv/large_vert.inc"
#include "spirv/small_comp_to_buffer.inc"
#include "spirv/small_comp_to_marks.inc"

constexpr uint mask_features = with_triangles | with_masks | with_color_inputs | with_face_inputs;

/// Where the two rasterisers send their samples.
struct Output {
    gpu::Shader small;  ///< Empty if the hardware draws everything.
    gpu::Shader fragment;
    bool attachments = false;
    uint features = 0;
};

/// Where some pixels are in the framebuffer, which covers the job's window.
VkRect2D to_rectangle(const Job& job, const Window& pixels) {
    return {{pixels.x - job.window().x, pixels.y - job.window().y},
            {static_cast<uint>(pixels.z), static_cast<uint>(pixels.w)}};
}

/// The features that a rasteriser is specialised for, out of those that the scene has.
uint raster_features(const DrawList& list, uint kind) {
    const bool masks = kind == triangle_kind && (list.features & with_masks) != 0;
    return with_planes | with_origins | (kind == sphere_kind ? with_radii : 0) | (masks ? mask_features : 0);
}

/// For the compute rasteriser. Looking up an origin for each cluster costs next to nothing, where one for each vertex
/// slows it down, but it leaves primitives with another to the hardware, which is slower still.
gpu::Constants by_cluster_origins(gpu::Constants constants, const DrawList& list) {
    const bool few_mixed = list.mixed_clusters <= 16 + list.cluster_count() / 64;
    if ((constants[0] & (with_origins | with_masks)) == with_origins && few_mixed) {
        constants[0] ^= with_origins | with_cluster_origins;
    }
    return constants;
}

void prepare_attachments(Job& job) {
    Workspace& w = job.workspace();
    const VkExtent2D extent = to_rectangle(job, job.window()).extent;
    if (w.id_attachment && w.id_attachment->extent().width == extent.width &&
        w.id_attachment->extent().height == extent.height) {
        return;
    }
    const VkImageUsageFlags copied = VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    w.id_attachment =
        gpu::Texture::make(w.device, extent, gpu::id_format, copied | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    w.depth_attachment =
        gpu::Texture::make(w.device, extent, gpu::depth_format, copied | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
}

/// Draws the clusters that culling has listed.
void rasterise(Job& job, const PassData& pass, const Output& output) {
    Workspace& w = job.workspace();
    gpu::Commands& commands = job.commands();
    const bool compute = !output.small.empty() && w.raster == Raster::automatic;
    const auto for_each_kind = [&](const auto& step) {
        commands.push(pass);
        for (uint kind = 0; kind < kind_count; ++kind) {
            if ((job.list().features & 1U << kind) == 0) continue;
            step(job.constants(raster_features(job.list(), kind), kind, output.features), kind * sizeof(WorkData));
        }
    };

    if (compute) {
        if ((output.features & with_optical_depth) != 0) clear_large_bits(job);
        plan(job, false);
        for_each_kind([&](const gpu::Constants& constants, std::size_t work) {
            commands.dispatch_indirect(output.small, by_cluster_origins(constants, job.list()), w.work,
                                       work + offsetof(WorkData, dispatch));
            commands.barrier();
        });
        commands.lap("compute raster");
    }

    plan(job, !compute);
    const FrameData frame = job.frame_data();
    const vec2 size = vec2(frame.window.z, frame.window.w) + 2 * frame.guard;
    commands.begin_drawing({-frame.guard, -frame.guard, size.x, size.y, 0, 1}, to_rectangle(job, pass.window),
                           output.attachments ? w.id_attachment : nullptr, w.depth_attachment);
    for_each_kind([&](const gpu::Constants& constants, std::size_t work) {
        commands.draw_indirect(large_vert, output.fragment, constants, w.work, work + offsetof(WorkData, draw));
    });
    commands.end_drawing();
    commands.barrier();
    commands.lap("hardware raster");
}

void interleave_attachments(Job& job, const PassData& pass) {
    Workspace& w = job.workspace();
    gpu::Commands& commands = job.commands();
    const std::size_t bytes = 4 * area_of(pass.window);
    gpu::reserve(w.attachment_copy, w.device, 2 * 4 * area_of(job.window()));
    commands.copy(w.id_attachment, to_rectangle(job, pass.window), w.attachment_copy, 0);
    commands.copy(w.depth_attachment, to_rectangle(job, pass.window), w.attachment_copy, bytes);
    commands.barrier();
    commands.bind(input_slot, w.attachment_copy);
    job.dispatch_pixels(interleave_comp, job.constants(0), pass);
}

/// The depth pyramid costs about as much as a primitive for every few pixels.
bool worth_occlusion_culling(const Job& job, const PassData& pass) {
    return job.workspace().occlusion_culling && pass.window == job.window() &&
           job.list().primitives > area_of(pass.window) / 4;
}

}  // namespace

void draw_visibility(Job& job, const PassData& pass, gpu::BufferPtr& target, const Layering& layering) {
    const std::size_t bytes = sizeof(Visible) * area_of(pass.window);
    gpu::reserve(target, job.device(), bytes);
    gpu::Commands& commands = job.commands();
    commands.bind(visibility_slot, target);
    commands.fill(target, 0, bytes, 0);
    commands.barrier();
    commands.lap("clear");
    if (job.list().draws.empty() || (job.list().all_flags & pass.forbid) != 0) return;

    const auto use = [&](const gpu::BufferPtr& buffer, uint slot, uint feature) {
        if (buffer) commands.bind(slot, buffer);
        return buffer ? feature : 0;
    };
    const uint features =
        use(layering.behind, input_slot, with_peeling) | use(layering.in_front_of, extra_slot, with_limit) |
        use(layering.optical_depths, output_slot, with_optical_depth) | use(layering.deeper, output_slot, with_deeper);
    ++job.workspace().stats.geometry_passes;
    if (!job.device().capabilities().atomic64) {
        prepare_attachments(job);
        cull(job, pass, cull_in_order);
        rasterise(job, pass, {.fragment = large_frag_to_attachments, .attachments = true, .features = features});
        return interleave_attachments(job, pass);
    }

    const Output output{.small = small_comp_to_buffer, .fragment = large_frag_to_buffer, .features = features};
    if (!worth_occlusion_culling(job, pass) || layering.optical_depths || (layering.deeper && !layering.behind)) {
        cull(job, pass, cull_all);
    } else if (layering.behind) {
        cull(job, pass, cull_peeled, layering.behind);
    } else {
        // Two phases (Haar and Aaltonen, 2015): what showed last time, then whatever that does not hide.
        cull(job, pass, cull_history);
        rasterise(job, pass, output);
        cull(job, pass, cull_rest, target);
    }
    rasterise(job, pass, output);
}

void mark_covering(Job& job, const PassData& pass) {
    const bool compute = job.device().capabilities().atomic64;
    ++job.workspace().stats.geometry_passes;
    cull(job, pass, cull_all);
    rasterise(job, pass, {.small = compute ? small_comp_to_marks : gpu::Shader(), .fragment = large_frag_to_marks});
}

}  // namespace pickscope::render

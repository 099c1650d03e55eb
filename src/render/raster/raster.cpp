// Drives the two rasterisers. A compute shader (small.comp) draws the small primitives and lists the large ones, which
// the hardware then draws (large.vert and large.frag). Both write each sample with a 64-bit atomic maximum. A device
// without those atomics draws everything with the hardware, into attachments.
#include "render/raster/raster.hpp"

#include "render/cull/cull.hpp"

namespace pickscope::render {
namespace {

#include "spirv/large_frag_to_attachments.inc"
#include "spirv/large_frag_to_buffer.inc"
#include "spirv/large_frag_to_marks.inc"
#include "spirv/large_vert.inc"
#include "spirv/merge_attachments_comp.inc"
#include "spirv/small_comp_to_buffer.inc"
#include "spirv/small_comp_to_marks.inc"

static_assert(kind_count == 3,
              "The shaders take whatever is neither a triangle nor a sphere for a segment. Teach a new kind to "
              "glsl/primitives.glsl, glsl/surface.glsl and raster/rules.glsl, or skip it in `rasterise`.");

/// Only for a device without 64-bit atomics.
struct RasterState {
    gpu::TexturePtr ids;
    gpu::TexturePtr depths;
    gpu::BufferPtr copies;  ///< Of those two, one after the other.
};

/// The shaders for one of the outputs in output.glsl, and their settings.
struct Rasterisers {
    gpu::Shader compute;  ///< Empty if the hardware draws everything.
    gpu::Shader fragment;
    bool to_attachments = false;
    uint options = 0;
    RasterParams params{};
};

/// Where some pixels are in the framebuffer, which covers the job's window.
VkRect2D to_rectangle(const Job& job, const Window& pixels) {
    return {{pixels.x - job.window().x, pixels.y - job.window().y},
            {static_cast<uint>(pixels.z), static_cast<uint>(pixels.w)}};
}

/// The features that rasterising one kind of primitive depends on.
uint raster_features(const DrawList& list, uint kind) {
    constexpr uint mask_features = with_triangles | with_masks | with_color_inputs | with_face_inputs;
    const bool masks = kind == triangle_kind && (list.features & with_masks) != 0;
    return with_planes | with_origins | (kind == sphere_kind ? with_radii : 0) | (masks ? mask_features : 0);
}

/// Swaps `with_origins` for `with_cluster_origins` where that speeds up the compute rasteriser. Looking up an origin
/// for each cluster costs next to nothing, where one for each vertex slows it down. But primitives with another origin
/// than their cluster's go to the hardware, which is slower still, so few clusters may have such.
gpu::Constants prefer_cluster_origins(gpu::Constants constants, const DrawList& list) {
    uint& features = constants[0];
    const bool few_mixed = list.mixed_clusters <= 16 + list.cluster_count() / 64;
    if ((features & (with_origins | with_masks)) == with_origins && few_mixed) {
        features ^= with_origins | with_cluster_origins;
    }
    return constants;
}

/// Draws the clusters that culling has listed.
void rasterise(Job& job, const PassData& pass, const Rasterisers& rasterisers) {
    gpu::Commands& commands = job.commands();
    const gpu::BufferPtr& work = work_buffer(job);
    const bool compute = !rasterisers.compute.empty() && job.workspace().raster == Raster::automatic;

    // Calls `draw` for each kind that the scene has, with its constants and the offset of its `WorkData`.
    const auto for_each_kind = [&](const auto& draw) {
        job.push({pass, rasterisers.params});
        for (uint kind = 0; kind < kind_count; ++kind) {
            if ((job.list().features & 1U << kind) == 0) continue;
            const Specialisation wanted{
                .features = raster_features(job.list(), kind), .variant = kind, .options = rasterisers.options};
            draw(job.specialise(wanted), kind * sizeof(WorkData));
        }
    };

    // Draw the small primitives in compute, and list the others.
    if (compute) {
        if ((rasterisers.options & raster_optical_depth) != 0) clear_large_bits(job);
        write_indirect_arguments(job, false);
        for_each_kind([&](const gpu::Constants& constants, std::size_t offset) {
            commands.dispatch_indirect(rasterisers.compute, prefer_cluster_origins(constants, job.list()), work,
                                       offset + offsetof(WorkData, dispatch));
            commands.barrier();
        });
        commands.timestamp("compute raster");
    }

    // Draw what is left with the hardware, in a viewport that is the window plus the guard band.
    write_indirect_arguments(job, !compute);
    const FrameData frame = job.frame_data();
    const vec2 size = vec2(frame.window.z, frame.window.w) + 2 * frame.guard;
    const VkViewport viewport{.x = -frame.guard, .y = -frame.guard, .width = size.x, .height = size.y, .maxDepth = 1};
    const auto& state = job.state<RasterState>();
    commands.begin_drawing(viewport, to_rectangle(job, pass.window), rasterisers.to_attachments ? state.ids : nullptr,
                           state.depths);
    for_each_kind([&](const gpu::Constants& constants, std::size_t offset) {
        commands.draw_indirect(large_vert, rasterisers.fragment, constants, work, offset + offsetof(WorkData, draw));
    });
    commands.end_drawing();
    commands.barrier();
    commands.timestamp("hardware raster");
}

/// Makes the attachments the size of the job's window.
void prepare_attachments(Job& job) {
    auto& state = job.state<RasterState>();
    const VkExtent2D extent = to_rectangle(job, job.window()).extent;
    if (state.ids && state.ids->extent().width == extent.width && state.ids->extent().height == extent.height) return;
    const VkImageUsageFlags copied = VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    state.ids = gpu::Texture::make(job.device(), extent, gpu::id_format, copied | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT);
    state.depths = gpu::Texture::make(job.device(), extent, gpu::depth_format,
                                      copied | VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT);
}

/// Adds the attachments' samples to the bound visibility buffer.
void merge_attachments(Job& job, const PassData& pass) {
    auto& state = job.state<RasterState>();
    gpu::Commands& commands = job.commands();
    gpu::reserve(state.copies, job.device(), sizeof(Visible) * area_of(job.window()));
    commands.copy(state.ids, to_rectangle(job, pass.window), state.copies, 0);
    commands.copy(state.depths, to_rectangle(job, pass.window), state.copies, 4 * area_of(pass.window));
    commands.barrier();
    const gpu::BufferPtr input = commands.bound(input_slot);
    commands.bind(input_slot, state.copies);
    job.dispatch_pixels(merge_attachments_comp, {}, pass);
    commands.bind(input_slot, input);
    commands.timestamp("merge attachments");
}

/// Binds the buffers that a layering has, and returns the options that go with them.
uint bind_layering(gpu::Commands& commands, const Layering& layering) {
    const auto bind = [&](const gpu::BufferPtr& buffer, uint slot, uint option) {
        if (buffer) commands.bind(slot, buffer);
        return buffer ? option : 0;
    };
    return bind(layering.behind, input_slot, raster_behind) | bind(layering.in_front_of, extra_slot, raster_in_front) |
           bind(layering.optical_depths, output_slot, raster_optical_depth) |
           bind(layering.k_buffer, output_slot, raster_k_buffer);
}

/// Building the depth pyramid costs about as much as drawing a primitive for every few pixels.
bool worth_occlusion_culling(const Job& job, const PassData& pass) {
    return job.workspace().occlusion_culling && pass.window == job.window() &&
           job.list().primitives > area_of(pass.window) / 4;
}

}  // namespace

void draw_visibility(Job& job, const PassData& pass, gpu::BufferPtr& target, const Layering& layering) {
    // Clear the buffer to the background.
    const std::size_t bytes = sizeof(Visible) * area_of(pass.window);
    gpu::reserve(target, job.device(), bytes);
    gpu::Commands& commands = job.commands();
    commands.bind(visibility_slot, target);
    commands.fill(target, 0, bytes, 0);
    commands.barrier();
    commands.timestamp("clear");
    if (job.list().draws.empty() || (job.list().all_flags & pass.forbid) != 0) return;

    const uint options = bind_layering(commands, layering);
    ++job.workspace().stats.geometry_passes;

    // Draws what culling has listed. Without 64-bit atomics, a depth test finds the nearest of its samples.
    const auto draw_listed = [&] {
        if (job.device().capabilities().atomic64) {
            return rasterise(job, pass,
                             {.compute = small_comp_to_buffer,
                              .fragment = large_frag_to_buffer,
                              .options = options,
                              .params = {.extra_layers = layering.extra_layers}});
        }
        prepare_attachments(job);
        rasterise(job, pass, {.fragment = large_frag_to_attachments, .to_attachments = true, .options = options});
        merge_attachments(job, pass);
    };

    // Optical depths and the first k-buffer take in hidden surfaces too, so no depth pyramid can cull for them.
    const bool needs_every_cluster = layering.optical_depths || (layering.k_buffer && !layering.behind);
    if (needs_every_cluster || !worth_occlusion_culling(job, pass)) {
        cull(job, pass, cull_all);
    } else if (layering.behind) {
        cull(job, pass, cull_peeled, layering.behind);
    } else {
        // Two-phase occlusion culling (Haar and Aaltonen, 2015): draw what was visible last time, and then whatever
        // that does not hide.
        cull(job, pass, cull_history);
        draw_listed();
        cull(job, pass, cull_rest, target);
    }
    draw_listed();
}

void mark_covering(Job& job, const PassData& pass) {
    const bool compute = job.device().capabilities().atomic64;
    ++job.workspace().stats.geometry_passes;
    cull(job, pass, cull_all);
    rasterise(job, pass, {.compute = compute ? small_comp_to_marks : gpu::Shader(), .fragment = large_frag_to_marks});
}

}  // namespace pickscope::render

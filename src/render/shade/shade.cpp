// Specialises shade.comp for what the scene uses, and dispatches it.
#include "render/shade/shade.hpp"

#include "render/lights/lights.hpp"
#include "render/raster/params.hpp"

namespace pickscope::render {
namespace {

#include "spirv/shade_comp.inc"
#include "spirv/shade_comp_with_samplers.inc"

static_assert(tone_soft == static_cast<uint>(ToneMap::soft) && tone_filmic == static_cast<uint>(ToneMap::filmic));

/// The features that shading depends on in a scene. Leaving out those that make no difference saves pipelines.
uint shading_features(const DrawList& list) {
    uint features = surface_features | with_smooth | with_scalars | with_colors | with_uvs | with_edges | with_matcaps |
                    with_opacity | with_color_textures;
    if ((list.features & with_edges) != 0) features |= with_polygons;
    if ((list.features & with_pbr) != 0) {
        features |= with_pbr | with_textures | with_normal_textures | with_color_inputs | with_face_inputs;
    }
    return features;
}

}  // namespace

void shade(Job& job, const Look& look, const gpu::BufferPtr& visibility, const ShadeTarget& target) {
    ++job.workspace().stats.shading_passes;
    if (job.list().draws.empty()) return;
    const PassData pass{.window = job.window(), .jitter = target.subframe.jitter};
    job.commands().bind(visibility_slot, visibility);

    // Only physically based materials are lit by the scene's lights.
    const bool has_pbr = (job.list().features & with_pbr) != 0;
    const std::size_t lights = has_pbr ? job.list().snapshot->lights.size() : 0;
    if (has_pbr) prepare_lights(job, pass, look);

    // A matcap is never brighter than white, so the soft tone map at an exposure of 1 would leave it as it is.
    const bool tone_maps = has_pbr || look.exposure != 1 || look.tone_map == ToneMap::filmic;

    // An invocation loops over lights and layers at each pixel, so the more there may be, the fewer pixels it takes.
    uint group_width = group_width_for_lights(lights);
    if (target.destination == shade_peeled) group_width /= 1 + max_extra_layers;

    const Specialisation wanted{
        .features = shading_features(job.list()),
        .variant = target.destination,
        .options = (tone_maps ? shade_tone_maps : 0) | (lights > 0 ? shade_punctual_lights : 0)};
    const ShadeParams params{.subframe_count = static_cast<uint>(target.subframe.count),
                             .subframes_after = static_cast<uint>(target.subframe.count - 1 - target.subframe.number),
                             .flags = target.flags,
                             .extra_layers = target.extra_layers};
    const bool samples = (job.list().features & with_sampled_textures) != 0;
    job.dispatch_pixels(samples ? gpu::Shader(shade_comp_with_samplers) : shade_comp, wanted, {pass, params},
                        group_width);
    job.commands().timestamp("shade");
}

void shade_opaque(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                  const Canvas& canvas) {
    if (canvas.is_bypassed()) {
        const uint background = look.background.a > 0 ? pack_color(look.background) : 0;
        job.commands().fill(canvas.image(), 0, 4 * area_of(job.window()), background);
        job.commands().barrier();
        job.commands().bind(output_slot, canvas.image());
        return shade(job, look, opaque, {.destination = shade_to_image});
    }
    if ((job.list().all_flags & draw_transparent) != 0) return;

    // Ambient occlusion needs the surfaces of the first subframe.
    const bool writes_gbuffer = subframe.number == 0 && canvas.uses(occlusion_target);
    if (writes_gbuffer) canvas.clear(job, {gbuffer_target});
    canvas.bind(job);
    const uint flags =
        (writes_gbuffer ? shade_writes_gbuffer : 0) | (canvas.uses(transparent_target) ? shade_under_layers : 0);
    shade(job, look, opaque, {.destination = shade_to_canvas, .subframe = subframe, .flags = flags});
}

}  // namespace pickscope::render

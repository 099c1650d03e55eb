#include "render/shade/shade.hpp"

#include "render/lights/lights.hpp"

namespace pickscope::render {
namespace {

#include "spirv/shade_comp.inc"

}  // namespace

void shade(Job& job, PassData pass, const gpu::BufferPtr& visibility, const Look& look, uint destination) {
    ++job.workspace().stats.shading_passes;
    if (job.list().draws.empty()) return;
    uint features = surface_features | with_smooth | with_scalars | with_colors | with_uvs | with_edges | with_matcaps |
                    with_opacity | with_color_textures;
    if ((job.list().features & with_edges) != 0) features |= with_polygons;
    // A matcap is never brighter than white, so only these can change it.
    uint also = look.exposure != 1 || look.tone_map == ToneMap::filmic ? with_tone_map : 0;

    job.commands().bind(visibility_slot, visibility);
    if (destination == shade_to_layer) also |= with_deeper;
    if ((job.list().features & with_materials) != 0) {
        const std::size_t lights = job.list().snapshot->lights.size();
        features |= with_materials | with_textures | with_normal_textures | with_color_inputs | with_face_inputs;
        also |= with_tone_map | (lights > 0 ? with_lights : 0);
        pass.own.w = run_under_lights(lights);
        prepare_lights(job, pass, look);
    }
    job.dispatch_pixels(shade_comp, job.constants(features, destination, also), pass);
    job.commands().lap("shade");
}

}  // namespace pickscope::render

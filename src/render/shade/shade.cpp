#include "render/shade/shade.hpp"

namespace pickscope::render {
namespace {

#include "spirv/shade_comp.inc"

}  // namespace

void shade(Job& job, const PassData& pass, const gpu::BufferPtr& visibility, const Look& look, uint destination) {
    ++job.workspace().stats.shading_passes;
    if (job.list().draws.empty()) return;
    uint features = surface_features | with_smooth | with_scalars | with_colors | with_uvs | with_edges | with_matcaps |
                    with_opacity;
    if ((job.list().features & with_edges) != 0) features |= with_polygons;
    // A matcap is never brighter than white, so only these can change it.
    const bool tone_map = look.exposure != 1 || look.tone_map == ToneMap::filmic;

    job.commands().bind(visibility_slot, visibility);
    job.dispatch_pixels(
        shade_comp,
        job.constants(features, destination,
                      (tone_map ? with_tone_map : 0) | (destination == shade_to_layer ? with_deeper : 0)),
        pass);
    job.commands().lap("shade");
}

}  // namespace pickscope::render

#include "render/shade/shade.hpp"

namespace pickscope::render {
namespace {

#include "spirv/shade_comp.inc"

}  // namespace

void shade(Job& job, const gpu::BufferPtr& visibility, const Color& background, gpu::BufferPtr& target) {
    const PassData pass{.window = job.whole_image()};
    gpu::reserve(target, job.device(), 4 * area_of(pass.window));
    gpu::Commands& commands = job.commands();
    commands.fill(target, 0, 4 * area_of(pass.window), pack_color(background));
    commands.barrier();
    commands.bind(visibility_slot, visibility);
    commands.bind(output_slot, target);

    uint features = surface_features | with_smooth | with_scalars | with_colors | with_uvs | with_edges;
    if ((job.list().features & with_edges) != 0) features |= with_polygons;
    if (!job.list().draws.empty()) job.dispatch_pixels(shade_comp, job.constants(features), pass);
    ++job.workspace().stats.shading_passes;
    commands.lap("shade");
}

}  // namespace pickscope::render

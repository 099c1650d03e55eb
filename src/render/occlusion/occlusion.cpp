#include "render/occlusion/occlusion.hpp"

namespace pickscope::render {
namespace {

#include "spirv/blur_comp.inc"
#include "spirv/occlude_comp.inc"

constexpr uint solids = with_spheres | with_segments;

}  // namespace

bool needs_darkness(const DrawList& list, const Look& look) {
    if (list.draws.empty() || (list.all_flags & draw_transparent) != 0) return false;
    return look.occlusion > 0 || (look.eye_dome > 0 && (list.features & solids) != 0);
}

void draw_darkness(Job& job, const gpu::BufferPtr& visibility, const Canvas& canvas) {
    const PassData pass{.window = job.whole_image()};
    canvas.clear(job, {cover_plane, darkness_plane});
    canvas.bind(job);
    job.commands().bind(visibility_slot, visibility);
    job.dispatch_pixels(occlude_comp, job.constants(0, 0, (job.list().features & solids) != 0 ? solids : 0), pass);
    job.dispatch_pixels(blur_comp, job.constants(0), pass);
    job.commands().lap("ambient occlusion");
}

}  // namespace pickscope::render

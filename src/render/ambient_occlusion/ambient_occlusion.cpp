#include "render/occlusion/occlusion.hpp"

#include "render/raster/raster.hpp"
#include "render/frame/tiles.hpp"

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

void Occlusion::use_overview(Job& job, PassData& pass) {
    geometry::Projection coarse = job.frame().projection;
    const int step = (std::max(coarse.width, coarse.height) - 1) / Tiling::tile_side + 1;
    coarse.focal /= step;
    coarse.center /= step;
    coarse.width = (coarse.width - 1) / step + 1;
    coarse.height = (coarse.height - 1) / step + 1;
    if (overview_frame_ != job.frame().number) {
        // A radius in pixels would be too large here.
        const PassData all{.window = {0, 0, coarse.width, coarse.height},
                           .forbid = draw_transparent | draw_pixel_radius};
        job.look_through(
            coarse, all.window, [&] { draw_visibility(job, all, overview_); }, job.frame().space);
        overview_frame_ = job.frame().number;
    }
    job.commands().bind(input_slot, overview_);
    pass.own = uvec4(step, coarse.width, 0, 0);
}

void Occlusion::draw(Job& job, const gpu::BufferPtr& visibility, const Canvas& canvas) {
    PassData pass{.window = job.window()};
    const bool tiled = pass.window != job.whole_image();
    if (tiled) use_overview(job, pass);
    canvas.clear(job, {cover_plane, darkness_plane});
    canvas.bind(job);
    job.commands().bind(visibility_slot, visibility);
    job.dispatch_pixels(occlude_comp, job.constants(0, tiled ? 1 : 0, (job.list().features & solids) != 0 ? solids : 0),
                        pass);
    job.dispatch_pixels(blur_comp, job.constants(0), pass);
    job.commands().lap("ambient occlusion");
}

}  // namespace pickscope::render

// Dispatches occlude.comp, which estimates ambient occlusion from a few points a pixel, and blur.comp, which takes out
// the noise.
#include "render/ambient_occlusion/ambient_occlusion.hpp"

#include "render/ambient_occlusion/params.hpp"
#include "render/frame/tiles.hpp"
#include "render/raster/raster.hpp"

namespace pickscope::render {
namespace {

#include "spirv/blur_comp.inc"
#include "spirv/occlude_comp.inc"

struct AmbientOcclusionState {
    gpu::BufferPtr overview;
    std::uint64_t overview_frame = 0;  ///< The number of the frame that it shows.
};

/// Whether a scene has primitives that can be thin enough for eye-dome lighting.
bool has_thin_primitives(const DrawList& list) { return (list.features & (with_spheres | with_segments)) != 0; }

/// Occlusion reaches far past the margin of a tile of a large image. So this binds an overview: a visibility buffer of
/// the whole image, coarse enough to be no larger than a tile. The first tile of a frame draws it.
OccludeParams bind_overview(Job& job) {
    geometry::Projection coarse = job.frame().projection;
    const int step = (std::max(coarse.width, coarse.height) - 1) / Tiling::tile_side + 1;
    coarse.focal /= step;
    coarse.center /= step;
    coarse.width = (coarse.width - 1) / step + 1;
    coarse.height = (coarse.height - 1) / step + 1;

    auto& state = job.state<AmbientOcclusionState>();
    if (state.overview_frame != job.frame().number) {
        // Draws with a radius in pixels are left out, as they would come out `step` times too large.
        const PassData pass{.window = {0, 0, coarse.width, coarse.height},
                            .forbid = draw_transparent | draw_pixel_radius};
        const auto draw = [&] { draw_visibility(job, pass, state.overview); };
        job.with_camera(coarse, pass.window, draw, job.frame().space);
        state.overview_frame = job.frame().number;
    }
    job.commands().bind(input_slot, state.overview);

    // The blur and the edge filter read a few pixels into the margin, and those too must find their neighbours in it.
    return {.overview_step = static_cast<uint>(step),
            .overview_width = static_cast<uint>(coarse.width),
            .overview_distance = tile_margin - 16};
}

}  // namespace

bool needs_ambient_occlusion(const DrawList& list, const Look& look) {
    if (list.draws.empty() || (list.all_flags & draw_transparent) != 0) return false;
    return look.occlusion > 0 || (look.eye_dome > 0 && has_thin_primitives(list));
}

void draw_ambient_occlusion(Job& job, const gpu::BufferPtr& opaque, const Canvas& canvas) {
    if (!canvas.uses(occlusion_target)) return;
    const bool tiled = job.window() != job.whole_image();
    const OccludeParams params = tiled ? bind_overview(job) : OccludeParams{};
    const uint options = (tiled ? occlude_tiled : 0) | (has_thin_primitives(job.list()) ? occlude_eye_dome : 0);

    canvas.clear(job, {noisy_occlusion_target, occlusion_target});
    canvas.bind(job);
    job.commands().bind(visibility_slot, opaque);
    job.dispatch_pixels(occlude_comp, {.options = options}, {job.whole_pass(), params});
    job.dispatch_pixels(blur_comp, {}, job.whole_pass());
    job.commands().timestamp("ambient occlusion");
}

}  // namespace pickscope::render

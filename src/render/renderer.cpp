// The list of a frame's passes, and the rules for when each must run again.
#include "render/renderer.hpp"

#include "render/ambient_occlusion/ambient_occlusion.hpp"
#include "render/antialias/antialias.hpp"
#include "render/compose/compose.hpp"
#include "render/ground/ground.hpp"
#include "render/look.hpp"
#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"
#include "render/transparency/transparency.hpp"

namespace pickscope::render {

// Upload and deform come first, and have run in the job's constructor. A pass with nothing to do returns at once.
const gpu::BufferPtr& Renderer::picture(Job& job, const Look& look, const Highlights& highlights, bool finished) {
    restart_if_changed(job, look);
    const int first = subframes_done_;
    const int end = finished ? look.samples : std::min(first + 1, look.samples);
    if (first < end) {
        // The ground and ambient occlusion are smooth, so those of the first subframe serve for all.
        if (first == 0) draw_ground(job, look, canvas_);
        for (int number = first; number < end; ++number) {
            if (number > first) job.flush();
            const Subframe subframe = jittered_subframe(number, look.samples);
            const gpu::BufferPtr& opaque = opaque_visibility(job, subframe);  // Cull and rasterise.
            resolve_transparency(job, look, subframe, opaque, canvas_);       // Peel.
            shade_opaque(job, look, subframe, opaque, canvas_);               // Cull lights and shade.
            if (number == 0) draw_ambient_occlusion(job, opaque, canvas_);
        }
        image_ = compose(job, canvas_, end, look.samples);
        if (look.edge_filter && end == 1) image_ = filter_edges(job, image_);
        subframes_done_ = end;
        highlighted_.reset();
    }
    return highlighted_image(job, highlights);
}

void Renderer::restart_if_changed(Job& job, const Look& look) {
    if (frame_ == job.frame().number && window_ == job.window() && look_ == look) return;
    frame_ = job.frame().number;
    window_ = job.window();
    look_ = look;
    subframes_done_ = 0;
    image_.reset();

    const std::optional<GroundSquare> ground = ground_square(job.frame(), look);
    LookData data = look_data(look, job.frame());
    if (ground) set_ground_uniforms(*ground, job.frame(), data);
    job.set_look(data);

    uint targets = 0;
    if (ground) targets |= 1U << backdrop_target;
    if (needs_ambient_occlusion(job.list(), look)) targets |= 1U << occlusion_target;
    if ((job.list().any_flags & draw_transparent) != 0) targets |= 1U << transparent_target;
    canvas_.begin(job, targets, look.samples);
}

const gpu::BufferPtr& Renderer::visibility(Job& job, DrawFilter filter) {
    // Drop the conditions that every draw meets, so that filters which choose the same draws share a buffer.
    const PassData pass{.window = job.window(),
                        .require = filter.require & ~job.list().all_flags,
                        .forbid = filter.forbid & job.list().any_flags};
    CachedVisibility& cached = visibilities_[{pass.require, pass.forbid}];
    if (cached.geometry_version != job.list().geometry_version || cached.projection != job.frame().projection ||
        cached.window != job.window()) {
        draw_visibility(job, pass, cached.buffer);
        cached.geometry_version = job.list().geometry_version;
        cached.projection = job.frame().projection;
        cached.window = job.window();
    }
    return cached.buffer;
}

const gpu::BufferPtr& Renderer::opaque_visibility(Job& job, const Subframe& subframe) {
    // The first subframe has no jitter, so picks can share its buffer.
    if (subframe.number == 0) return visibility(job, {.forbid = draw_transparent});
    draw_visibility(job, {.window = job.window(), .jitter = subframe.jitter, .forbid = draw_transparent},
                    jittered_visibility_);
    return jittered_visibility_;
}

const gpu::BufferPtr& Renderer::highlighted_image(Job& job, const Highlights& highlights) {
    if (highlights.empty() || job.list().draws.empty()) return image_;
    if (!highlighted_ || highlights_ != highlights) {
        // Picks pass through a transparent structure that is not pickable, so it must not hide what they find.
        const gpu::BufferPtr& seen = visibility(job, {.forbid = draw_transparent_unpickable});
        highlighted_ = draw_highlights(job, highlights, seen, image_);
        highlights_ = highlights;
    }
    return highlighted_;
}

}  // namespace pickscope::render

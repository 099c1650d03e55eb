#include "render/renderer.hpp"

#include "render/finish/finish.hpp"
#include "render/look.hpp"
#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {

const gpu::BufferPtr& Renderer::visibility(Job& job, uint require, uint forbid) {
    // A condition that every draw meets is none, so that the same buffer serves.
    require &= ~job.list().all_flags;
    forbid &= job.list().any_flags;
    Layer& layer = layers_[{require, forbid}];
    if (layer.geometry_version != job.list().geometry_version || layer.projection != job.frame().projection ||
        layer.window != job.window()) {
        draw_visibility(job, {.window = job.window(), .require = require, .forbid = forbid}, layer.buffer);
        layer.geometry_version = job.list().geometry_version;
        layer.projection = job.frame().projection;
        layer.window = job.window();
    }
    return layer.buffer;
}

const gpu::BufferPtr& Renderer::picture(Job& job, const Look& look, const Highlights& highlights, bool finished) {
    if (frame_ != job.frame().number || window_ != job.window() || look_ != look) {
        frame_ = job.frame().number;
        window_ = job.window();
        look_ = look;
        samples_ = 0;
    }
    if (const int goal = finished ? look.samples : std::min(samples_ + 1, look.samples); samples_ < goal) {
        draw_samples(job, goal);
        samples_ = goal;
        is_filtered_ = look.edge_filter && goal == 1;
        if (is_filtered_) filter_edges(job, image_, filtered_);
        highlighted_.reset();
    }

    const gpu::BufferPtr& image = is_filtered_ ? filtered_ : image_;
    if (highlights.empty() || job.list().draws.empty()) return image;
    if (!highlighted_ || highlights_ != highlights) {
        // A transparent structure that picks pass through does not hide what they find.
        highlighted_ = highlighter_.draw(job, highlights, visibility(job, 0, draw_veil), image);
        highlights_ = highlights;
    }
    return highlighted_;
}

void Renderer::draw_samples(Job& job, int goal) {
    const std::optional<Floor> floor = floor_of(job.frame(), look_);
    const uint planes = (floor ? compose_backdrop : 0) | (needs_darkness(job.list(), look_) ? compose_darkness : 0) |
                        ((job.list().any_flags & draw_transparent) != 0 ? compose_layers : 0);

    LookData data = look_data(look_, job.frame());
    if (floor) describe(*floor, job.frame(), data);
    job.set_look(data);
    gpu::reserve(image_, job.device(), 4 * area_of(job.window()));
    if (planes == 0 && look_.samples == 1) return draw_plain(job);

    // The ground and the occlusion are smooth, so the first sample's serve for all.
    if (samples_ == 0) {
        canvas_.prepare(job);
        if (floor) ground_.draw(job, *floor, canvas_, look_);
        canvas_.clear(job, {color_plane});
        if ((planes & compose_layers) != 0) canvas_.clear(job, {layer_plane});
    }
    for (int number = samples_; number < goal; ++number) add_sample(job, {number, look_.samples}, planes);
    compose(job, canvas_, planes, {goal - 1, look_.samples}, image_);
}

void Renderer::add_sample(Job& job, Sample sample, uint planes) {
    const bool first = sample.number == 0;
    const bool darkness = first && (planes & compose_darkness) != 0;
    const bool layers = (planes & compose_layers) != 0;
    const PassData pass{.window = job.window(),
                        .jitter = jitter_of(sample),
                        .own = sample.own((darkness ? shade_keeps_surface : 0) | (layers ? shade_under_layers : 0))};

    if (!first) {
        draw_visibility(job, {.window = pass.window, .jitter = pass.jitter, .forbid = draw_transparent}, jittered_);
    }
    const gpu::BufferPtr& opaque = first ? visibility(job, 0, draw_transparent) : jittered_;
    if (layers) peeler_.draw(job, pass, opaque, canvas_, look_);
    if ((job.list().all_flags & draw_transparent) != 0) return;

    if (darkness) canvas_.clear(job, {surface_plane});
    canvas_.bind(job);
    shade(job, pass, opaque, look_, shade_to_canvas);
    if (darkness) occlusion_.draw(job, opaque, canvas_);
}

void Renderer::draw_plain(Job& job) {
    const PassData pass{.window = job.window()};
    const gpu::BufferPtr& samples = visibility(job, 0, 0);
    job.commands().fill(image_, 0, 4 * area_of(pass.window), look_.background.a > 0 ? pack_color(look_.background) : 0);
    job.commands().barrier();
    job.commands().bind(output_slot, image_);
    shade(job, pass, samples, look_, shade_to_image);
}

}  // namespace pickscope::render

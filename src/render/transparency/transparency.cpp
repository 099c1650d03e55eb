#include "render/transparency/transparency.hpp"

#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {

void Peeler::draw(Job& job, PassData pass, const gpu::BufferPtr& opaque, const Canvas& canvas, const Look& look) {
    pass.require = draw_transparent;
    canvas.clear(job, {layer_plane});
    if (look.transparency == Transparency::peel) {
        peel(job, pass, opaque, canvas, look);
    } else {
        draw_once(job, pass, opaque, canvas, look);
    }
}

void Peeler::peel(Job& job, const PassData& pass, const gpu::BufferPtr& opaque, const Canvas& canvas,
                  const Look& look) {
    gpu::reserve(pixels_left_, job.device(), 4);
    for (int number = 0; number < look.max_layers; ++number) {
        job.commands().fill(pixels_left_, 0, 4, 0);
        draw_visibility(job, pass, layer_, {.behind = number > 0 ? before_ : nullptr, .in_front_of = opaque});
        canvas.bind(job);
        job.commands().bind(output_slot, pixels_left_);
        shade(job, pass, layer_, look, shade_to_layer);
        if (*job.read(pixels_left_, 4) == std::byte{0}) break;
        std::swap(layer_, before_);
    }
}

void Peeler::draw_once(Job& job, const PassData& pass, const gpu::BufferPtr& opaque, const Canvas& canvas,
                       const Look& look) {
    const std::size_t bytes = 4 * area_of(pass.window);
    gpu::reserve(optical_depths_, job.device(), bytes);
    job.commands().fill(optical_depths_, 0, bytes, 0);
    draw_visibility(job, pass, layer_, {.in_front_of = opaque, .optical_depths = optical_depths_});
    canvas.bind(job);
    job.commands().bind(input_slot, optical_depths_);
    shade(job, pass, layer_, look, shade_to_only_layer);
}

}  // namespace pickscope::render

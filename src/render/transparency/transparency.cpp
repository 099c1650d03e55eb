#include "render/transparency/transparency.hpp"

#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {
namespace {

/// How many layers behind the nearest one pass may keep.
uint deeper_layers(const Job& job) {
    constexpr std::size_t most_bytes = std::size_t{120} << 20U;
    // One invocation lights all of a pixel's layers, and the software driver limits the turns of its loops.
    constexpr std::size_t most_lights = 4096;
    if (!job.device().capabilities().atomic64 || job.list().snapshot->lights.size() > most_lights) return 0;
    return std::min<std::size_t>(most_bytes / (sizeof(Visible) * area_of(job.window())), max_deeper);
}

}  // namespace

void Peeler::draw(Job& job, PassData pass, const gpu::BufferPtr& opaque, const Canvas& canvas, const Look& look) {
    pass.require = draw_transparent;
    canvas.clear(job, {cover_plane});
    if (look.transparency == Transparency::peel) {
        peel(job, pass, opaque, canvas, look);
    } else {
        draw_once(job, pass, opaque, canvas, look);
    }
}

void Peeler::peel(Job& job, PassData pass, const gpu::BufferPtr& opaque, const Canvas& canvas, const Look& look) {
    const auto layers = static_cast<uint>(look.max_layers);
    const uint deeper = std::min(deeper_layers(job), layers - 1);
    const std::size_t layer_bytes = sizeof(Visible) * area_of(pass.window);
    gpu::reserve(deeper_, job.device(), std::max<std::size_t>(deeper * layer_bytes, 16));
    gpu::reserve(pixels_left_, job.device(), 4);
    for (uint done = 0; done < layers; done += 1 + deeper) {
        pass.own.x = std::min(deeper, layers - done - 1);
        job.commands().fill(pixels_left_, 0, 4, 0);
        job.commands().fill(deeper_, 0, pass.own.x * layer_bytes, 0);
        draw_visibility(
            job, pass, layer_,
            {.behind = done > 0 ? before_ : nullptr, .in_front_of = opaque, .deeper = deeper > 0 ? deeper_ : nullptr});
        canvas.bind(job);
        job.commands().bind(input_slot, deeper_);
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

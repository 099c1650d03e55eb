// Order-independent transparency by depth peeling (Everitt, 2001), front to back. A layer is the nearest transparent
// surface at each pixel that lies behind the layer before. Where the device can, one round of peeling finds several
// layers, by keeping each pixel's next few samples in a k-buffer.
#include "render/transparency/transparency.hpp"

#include "render/raster/raster.hpp"
#include "render/shade/shade.hpp"

namespace pickscope::render {
namespace {

struct TransparencyState {
    gpu::BufferPtr nearest;         ///< A visibility buffer of this round's first layer.
    gpu::BufferPtr k_buffer;        ///< Its further layers.
    gpu::BufferPtr previous;        ///< A visibility buffer of the last layer of the round before.
    gpu::BufferPtr unfinished;      ///< One word, which shading sets if any pixel needs another round.
    gpu::BufferPtr optical_depths;  ///< A word for each pixel: see `draw_nearest_layer`.
};

PassData transparent_pass(const Job& job, const Subframe& subframe) {
    return {.window = job.window(), .jitter = subframe.jitter, .require = draw_transparent};
}

/// How many layers the k-buffer may hold.
uint k_buffer_layers(const Job& job) {
    constexpr std::size_t most_bytes = std::size_t{120} << 20U;
    // One invocation lights all of a pixel's layers, and the software driver limits the turns of its loops.
    constexpr std::size_t most_lights = 4096;
    if (!job.device().capabilities().atomic64 || job.list().snapshot->lights.size() > most_lights) return 0;
    return std::min<std::size_t>(most_bytes / (sizeof(Visible) * area_of(job.window())), max_extra_layers);
}

void peel_layers(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                 const Canvas& canvas) {
    auto& state = job.state<TransparencyState>();
    const auto max_layers = static_cast<uint>(look.max_layers);
    const uint capacity = std::min(k_buffer_layers(job), max_layers - 1);
    const std::size_t layer_bytes = sizeof(Visible) * area_of(job.window());
    gpu::reserve(state.k_buffer, job.device(), std::max<std::size_t>(capacity * layer_bytes, 16));
    gpu::reserve(state.unfinished, job.device(), 4);

    for (uint done = 0; done < max_layers; done += 1 + capacity) {
        // Rasterise the next layers: those behind the previous round's, and in front of the opaque surfaces.
        const uint extra_layers = std::min(capacity, max_layers - done - 1);
        job.commands().fill(state.unfinished, 0, 4, 0);
        job.commands().fill(state.k_buffer, 0, extra_layers * layer_bytes, 0);
        draw_visibility(job, transparent_pass(job, subframe), state.nearest,
                        {.behind = done > 0 ? state.previous : nullptr,
                         .in_front_of = opaque,
                         .k_buffer = capacity > 0 ? state.k_buffer : nullptr,
                         .extra_layers = extra_layers});

        // Shade them, and blend them under the layers so far. This replaces each sample in `nearest` with the last one
        // that was shaded there, or with nothing if the pixel is finished.
        canvas.bind(job);
        job.commands().bind(input_slot, state.k_buffer);
        job.commands().bind(output_slot, state.unfinished);
        shade(job, look, state.nearest,
              {.destination = shade_peeled, .subframe = subframe, .extra_layers = extra_layers});

        // Wait for the device, and stop once every pixel has run out of surfaces or become opaque.
        if (*job.read(state.unfinished, 4) == std::byte{0}) break;
        std::swap(state.nearest, state.previous);
    }
}

/// An approximation in one round: each pixel gets the colour of its nearest transparent surface, and the alpha of all
/// of them. The rasterisers find that alpha by summing optical depths, -log2(1 - opacity), which add in any order.
void draw_nearest_layer(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                        const Canvas& canvas) {
    auto& state = job.state<TransparencyState>();
    const std::size_t bytes = 4 * area_of(job.window());
    gpu::reserve(state.optical_depths, job.device(), bytes);
    job.commands().fill(state.optical_depths, 0, bytes, 0);
    draw_visibility(job, transparent_pass(job, subframe), state.nearest,
                    {.in_front_of = opaque, .optical_depths = state.optical_depths});
    canvas.bind(job);
    job.commands().bind(input_slot, state.optical_depths);
    shade(job, look, state.nearest, {.destination = shade_nearest_layer, .subframe = subframe});
}

}  // namespace

void resolve_transparency(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                          const Canvas& canvas) {
    if (!canvas.uses(transparent_target)) return;
    canvas.clear(job, {coverage_target});
    if (look.transparency == Transparency::peel) {
        peel_layers(job, look, subframe, opaque, canvas);
    } else {
        draw_nearest_layer(job, look, subframe, opaque, canvas);
    }
}

}  // namespace pickscope::render

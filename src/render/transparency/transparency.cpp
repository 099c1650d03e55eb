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
    gpu::BufferPtr optical_depths;  ///< A word for each pixel: see `draw_nearest_layer`.

    /// Shading sets its first word if any pixel needs another round. A copy of that follows for each round of a batch.
    gpu::BufferPtr unfinished;
    uint rounds_needed = 1;  ///< By the latest subframe.
};

/// The most rounds between two waits for the device.
constexpr uint max_batch = 32;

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

/// Records the round that starts at layer `done`, with room for `capacity` layers in the k-buffer.
void peel_round(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                const Canvas& canvas, uint done, uint capacity) {
    // Rasterise the next layers: those behind the previous round's, and in front of the opaque surfaces.
    auto& state = job.state<TransparencyState>();
    const uint extra_layers = std::min(capacity, look.max_layers - done - 1);
    job.commands().fill(state.unfinished, 0, 4, 0);
    job.commands().fill(state.k_buffer, 0, extra_layers * sizeof(Visible) * area_of(job.window()), 0);
    draw_visibility(job, transparent_pass(job, subframe), state.nearest,
                    {.behind = done > 0 ? state.previous : nullptr,
                     .in_front_of = opaque,
                     .k_buffer = capacity > 0 ? state.k_buffer : nullptr,
                     .extra_layers = extra_layers});

    // Shade them, and blend them under the layers so far. This replaces each sample in `nearest` with the last one that
    // was shaded there, or with nothing if the pixel is finished. So a round too many draws nothing.
    canvas.bind(job);
    job.commands().bind(input_slot, state.k_buffer);
    job.commands().bind(output_slot, state.unfinished);
    shade(job, look, state.nearest, {.destination = shade_peeled, .subframe = subframe, .extra_layers = extra_layers});
    std::swap(state.nearest, state.previous);
}

/// Peels until every pixel has run out of surfaces or become opaque. Asking whether that is so stalls the device, so
/// rounds go in batches: first as many as the last subframe needed, and then ever more.
void peel_layers(Job& job, const Look& look, const Subframe& subframe, const gpu::BufferPtr& opaque,
                 const Canvas& canvas) {
    auto& state = job.state<TransparencyState>();
    const auto max_layers = static_cast<uint>(look.max_layers);
    const uint capacity = std::min(k_buffer_layers(job), max_layers - 1);
    const uint max_rounds = (max_layers - 1) / (1 + capacity) + 1;
    const std::size_t layer_bytes = sizeof(Visible) * area_of(job.window());
    gpu::reserve(state.k_buffer, job.device(), std::max<std::size_t>(capacity * layer_bytes, 16));
    gpu::reserve(state.unfinished, job.device(), sizeof(uint) * (1 + max_batch));

    const uint guess = state.rounds_needed;
    for (uint first = 0, batch = 0; first < max_rounds; first += batch) {
        batch = std::min({first == 0 ? guess : first - std::min(first, guess) + 1, max_batch, max_rounds - first});
        for (uint i = 0; i < batch; ++i) {
            peel_round(job, look, subframe, opaque, canvas, (first + i) * (1 + capacity), capacity);
            job.commands().copy(state.unfinished, 0, state.unfinished, sizeof(uint) * (1 + i), sizeof(uint));
            job.commands().barrier();
        }
        const auto* words = reinterpret_cast<const uint*>(job.read(state.unfinished, sizeof(uint) * (1 + max_batch)));
        const std::span unfinished(words + 1, batch);
        const auto last = static_cast<uint>(std::ranges::find(unfinished, 0U) - unfinished.begin());
        state.rounds_needed = first + std::min(last + 1, batch);
        if (last < batch) break;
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

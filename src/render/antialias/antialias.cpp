// Chooses each subframe's jitter, and dispatches the edge filter.
#include "render/antialias/antialias.hpp"

namespace pickscope::render {
namespace {

#include "spirv/edges_comp.inc"

struct EdgeFilterState {
    gpu::BufferPtr filtered;
};

/// A subframe's jitter along one axis, from -0.5 to 0.5. The pixel is cut into `count` strips, and each subframe takes
/// the middle of another (N-rooks sampling). Which one is the rank of `number * step`, modulo 1, among all multiples.
float stratified_jitter(int number, int count, double step) {
    int rank = 0;
    for (int i = 0; i < count; ++i) rank += glm::fract(i * step) < glm::fract(number * step) ? 1 : 0;
    const double place = (rank + (count % 2 == 0 ? 0.5 : 0)) / count;
    return static_cast<float>(place - std::round(place));
}

}  // namespace

Subframe jittered_subframe(int number, int count) {
    if (number == 0) return {.number = number, .count = count};
    // The steps are the first two inverse powers of the plastic number (the R2 sequence). They spread points evenly
    // over a square, from the first few on.
    return {.number = number,
            .count = count,
            .jitter = {stratified_jitter(number, count, 0.7548776662), stratified_jitter(number, count, 0.5698402910)}};
}

const gpu::BufferPtr& filter_edges(Job& job, const gpu::BufferPtr& image) {
    gpu::BufferPtr& filtered = job.state<EdgeFilterState>().filtered;
    const std::size_t bytes = 4 * area_of(job.window());
    gpu::reserve(filtered, job.device(), bytes);

    // The shader writes only the pixels that it changes, so it starts from a copy.
    gpu::Commands& commands = job.commands();
    commands.copy(image, 0, filtered, 0, bytes);
    commands.barrier();
    commands.bind(input_slot, image);
    commands.bind(output_slot, filtered);
    job.dispatch_pixels(edges_comp, {}, job.whole_pass());
    commands.timestamp("edge filter");
    return filtered;
}

}  // namespace pickscope::render

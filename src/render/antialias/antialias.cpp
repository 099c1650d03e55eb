#include "render/finish/finish.hpp"

namespace pickscope::render {
namespace {

#include "spirv/compose_comp.inc"
#include "spirv/edges_comp.inc"

/// The middle of a sample's own one of `count` strips of the pixel. They are dealt out in the order of multiples of
/// `step`, modulo 1.
float strip_of(Sample sample, double step) {
    int rank = 0;
    for (int i = 0; i < sample.count; ++i) rank += glm::fract(i * step) < glm::fract(sample.number * step) ? 1 : 0;
    const double place = (rank + (sample.count % 2 == 0 ? 0.5 : 0)) / sample.count;
    return static_cast<float>(place - std::round(place));
}

}  // namespace

vec2 jitter_of(Sample sample) {
    // Powers of the plastic number spread points evenly over a square, from the first few on.
    return sample.number == 0 ? vec2(0) : vec2(strip_of(sample, 0.7548776662), strip_of(sample, 0.5698402910));
}

void compose(Job& job, const Canvas& canvas, uint planes, Sample last, const gpu::BufferPtr& image) {
    canvas.bind(job);
    job.commands().bind(output_slot, image);
    job.dispatch_pixels(compose_comp, job.constants(0, planes),
                        {.window = job.window(), .own = uvec4(last.number + 1, last.count, 0, 0)});
    job.commands().lap("compose");
}

void filter_edges(Job& job, const gpu::BufferPtr& image, gpu::BufferPtr& target) {
    const PassData pass{.window = job.window()};
    gpu::reserve(target, job.device(), 4 * area_of(pass.window));
    gpu::Commands& commands = job.commands();
    commands.copy(image, 0, target, 0, 4 * area_of(pass.window));
    commands.barrier();
    commands.bind(input_slot, image);
    commands.bind(output_slot, target);
    job.dispatch_pixels(edges_comp, job.constants(0), pass);
    commands.lap("edge filter");
}

}  // namespace pickscope::render

#include "render/finish/finish.hpp"

#include <numeric>

namespace pickscope::render {
namespace {

#include "spirv/compose_comp.inc"
#include "spirv/edges_comp.inc"

}  // namespace

vec2 jitter_of(int number, int count) {
    // A rank-1 lattice: each of `count` rows and columns has one sample, and the golden ratio keeps them apart.
    int stride = std::max(static_cast<int>(std::lround(0.382 * count)), 1);
    while (std::gcd(stride, count) != 1) ++stride;
    const vec2 place = vec2(number * stride % count, number * stride * stride % count) / static_cast<float>(count);
    return place - glm::floor(place + 0.5F);
}

void compose(Job& job, const Canvas& canvas, uint planes, int number, int count, const gpu::BufferPtr& image) {
    canvas.bind(job);
    job.commands().bind(output_slot, image);
    job.dispatch_pixels(compose_comp, job.constants(0, planes),
                        {.window = job.whole_image(), .own = uvec4(number, number + 1 < count ? 1 : 0, 0, 0)});
    job.commands().lap("compose");
}

void filter_edges(Job& job, const gpu::BufferPtr& image, gpu::BufferPtr& target) {
    const PassData pass{.window = job.whole_image()};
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

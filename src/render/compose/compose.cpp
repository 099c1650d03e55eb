// Dispatches compose.comp, which turns the canvas's targets into the image.
#include "render/compose/compose.hpp"

#include "render/compose/params.hpp"

namespace pickscope::render {
namespace {

#include "spirv/compose_comp.inc"

}  // namespace

const gpu::BufferPtr& compose(Job& job, const Canvas& canvas, int subframes_done, int subframe_count) {
    if (canvas.is_bypassed()) return canvas.image();
    canvas.bind(job);
    job.commands().bind(output_slot, canvas.image());
    const ComposeParams params{.subframes_done = static_cast<uint>(subframes_done),
                               .subframe_count = static_cast<uint>(subframe_count)};
    job.dispatch_pixels(compose_comp, {.variant = canvas.optional_targets()}, {job.whole_pass(), params});
    job.commands().timestamp("compose");
    return canvas.image();
}

}  // namespace pickscope::render

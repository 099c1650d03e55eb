// Marks each primitive that is seen at a pixel of the region: see render/glsl/region.glsl. The pass's window is the
// region's, and the visibility buffer covers `frame.window`.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/compute.glsl"
#include "render/glsl/region.glsl"

// Moves on from the current pixel to the first of the region that has another id than `last`, and returns that id. This
// saves an atomic for each further pixel of the same primitive.
uint next_owner(inout Run run, uint last) {
    while (true) {
        uint index = (run.pixel.y - frame.window.y) * frame.window.z + run.pixel.x - frame.window.x;
        uvec2 found = in_run(run) && in_region(run.pixel) ? sample_at(index) : uvec2(0);
        uint id = found.y != 0 ? found.x : last;
        if (id != last || run.pixel.x + group_side >= run.end) return id;
        run.pixel.x += group_side;
    }
}

void main() {
    Run run = invocation_run();
    uint last = none;
    do {
        uint id = next_owner(run, last);
        if (id != last) mark(id);
        last = id;
        run.pixel.x += group_side;
    } while (in_run(run));
}

// Marks each primitive that owns a pixel of the region. The visibility buffer is the whole image's.
#version 460
#include "render/common.glsl"
#include "render/compute.glsl"
#include "render/region.glsl"

void main() {
    Run run = own_run();
    uint last = none;
    do {
        // Marking is the costly step, so look for a new id first.
        uvec2 found;
        bool fresh;
        do {
            uint index = run.pixel.y * uint(frame.size.x) + run.pixel.x;
            found = in_run(run) && in_region(run.pixel) ? sample_at(index) : uvec2(0);
            fresh = found.y != 0 && found.x != last;
            run.pixel.x += 8;
        } while (!fresh && in_run(run));
        if (fresh) mark(found.x);
        last = found.x;
    } while (in_run(run));
}

// How compute shaders share out their work.
#ifndef COMPUTE_GLSL
#define COMPUTE_GLSL

#include "render/glsl/common.glsl"

layout(local_size_x = group_size) in;

// The number of this workgroup in a dispatch that wraps into rows.
uint group_number() { return gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x; }

// The software driver gives each thread one contiguous run of workgroups, so a busy half of the image would leave the
// other threads idle. This deals `count` items out in turn instead. `count` is a multiple of `hands`.
uint dealt(uint i, uint count) {
    uint each = max(count / hands, 1);
    return HAS(with_long_loops) ? i % each * hands + i / each : i;
}

// The pixels of the window that one invocation of `dispatch_pixels` works on: `pixel`, then every eighth before `end`.
struct Run {
    ivec2 pixel;
    int end;
};

Run own_run() {
    uvec2 tile = uvec2(gl_WorkGroupID.x, dealt(gl_WorkGroupID.y, gl_NumWorkGroups.y));
    uvec2 size = uvec2(!HAS(with_long_loops) ? 8 : HAS(with_lights) ? pass.own.w : long_run, 8);
    if (HAS(with_deeper)) size.x = max(size.x / (max_deeper + 1) & ~7, 8);
    ivec2 offset = ivec2(size * tile + uvec2(gl_LocalInvocationIndex & 7, gl_LocalInvocationIndex >> 3));
    int end = min(int(size.x * (tile.x + 1)), pass.window.z);
    return Run(pass.window.xy + offset, pass.window.x + (offset.y < pass.window.w ? end : 0));
}

bool in_run(Run run) { return run.pixel.x < run.end; }

// Moves on from the current pixel to the first that is not background, and returns its sample: 0 at the run's end.
uvec2 next_sample(inout Run run) {
    while (true) {
        uvec2 found = in_run(run) ? sample_at(window_index(run.pixel)) : uvec2(0);
        if (found.y != 0 || run.pixel.x + 8 >= run.end) return found;
        run.pixel.x += 8;
    }
}

// Runs `body` for each pixel of this invocation, as `run.pixel`.
#define FOR_EACH_PIXEL(run, body) \
    Run run = own_run();          \
    do {                          \
        if (in_run(run)) body;    \
        run.pixel.x += 8;         \
    } while (in_run(run))

// The same for those that are not background, with their sample as `found`.
#define FOR_EACH_SAMPLE(run, found, body) \
    Run run = own_run();                  \
    do {                                  \
        uvec2 found = next_sample(run);   \
        if (found.y != 0) body;           \
        run.pixel.x += 8;                 \
    } while (in_run(run))

#endif

// How compute shaders share out their work, and the loops over pixels that go with `Job::dispatch_pixels`.
#ifndef COMPUTE_GLSL
#define COMPUTE_GLSL

#include "render/glsl/common.glsl"
#include "render/shader_inputs/workgroups.hpp"

layout(local_size_x = group_size) in;

// The number of this workgroup in a dispatch that wraps into rows.
uint group_number() { return gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x; }

// The item that workgroup `i` takes, of `count`, which is a multiple of `interleave_ways`.
//
// The software driver gives each thread one contiguous run of workgroups, so a busy half of the image would leave the
// other threads idle. With this, neighbouring workgroups take items `interleave_ways` apart, so that each thread gets
// some from everywhere.
uint interleaved(uint i, uint count) {
    uint each = max(count / interleave_ways, 1);
    return HAS(with_long_loops) ? i % each * interleave_ways + i / each : i;
}

// The pixels that one invocation works on: `pixel`, and then every `group_side`-th one of its row before x = `end`.
struct Run {
    ivec2 pixel;
    int end;
};

Run invocation_run() {
    // A workgroup covers a row of square blocks: one on a GPU, and otherwise its even part of the window's width.
    uint blocks = HAS(with_long_loops) ? uint(pass.window.z - 1) / (group_side * gl_NumWorkGroups.x) + 1 : 1;
    uvec2 size = group_side * uvec2(blocks, 1);
    uvec2 group = uvec2(gl_WorkGroupID.x, interleaved(gl_WorkGroupID.y, gl_NumWorkGroups.y));

    // An invocation takes the same pixel of each block. Below the window its run is empty.
    uvec2 in_block = uvec2(gl_LocalInvocationIndex % group_side, gl_LocalInvocationIndex / group_side);
    ivec2 offset = ivec2(size * group + in_block);
    int end = min(int(size.x * (group.x + 1)), pass.window.z);
    return Run(pass.window.xy + offset, pass.window.x + (offset.y < pass.window.w ? end : 0));
}

bool in_run(Run run) { return run.pixel.x < run.end; }

// Moves on from the current pixel to the first that is not background, and returns its sample: 0 at the run's end.
uvec2 next_sample(inout Run run) {
    while (true) {
        uvec2 found = in_run(run) ? sample_at(window_index(run.pixel)) : uvec2(0);
        if (!HAS(with_long_loops) || found.y != 0 || run.pixel.x + group_side >= run.end) return found;
        run.pixel.x += group_side;
    }
}

// Runs `body` for each pixel of this invocation, as `run.pixel`.
#define FOR_EACH_PIXEL(run, body)  \
    Run run = invocation_run();    \
    do {                           \
        if (in_run(run)) body;     \
        run.pixel.x += group_side; \
    } while (HAS(with_long_loops) && in_run(run))

// The same for those that are not background, with their sample as `found`.
#define FOR_EACH_COVERED_PIXEL(run, found, body) \
    Run run = invocation_run();                  \
    do {                                         \
        uvec2 found = next_sample(run);          \
        if (found.y != 0) body;                  \
        run.pixel.x += group_side;               \
    } while (HAS(with_long_loops) && in_run(run))

#endif

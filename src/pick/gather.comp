// Copies a square of samples around each picked pixel out of the visibility buffer, so that only those need be read
// back. The input slot holds the pixels. An invocation copies one sample, and outside the window that is background.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "pick/gather_params.hpp"
#define PARAMS GatherParams

#include "render/glsl/compute.glsl"

void main() {
    uint i = group_number() * group_size + gl_LocalInvocationIndex;
    if (i >= params.sample_count) return;
    uint side = 2 * params.reach + 1;
    uint square = i / (side * side);
    ivec2 pixel = ivec2(PAIR(input_slot, square)) + ivec2(i % side, i / side % side) - int(params.reach);
    uvec2 found = uvec2(0);
    if (all(lessThan(uvec2(pixel - pass.window.xy), uvec2(pass.window.zw)))) found = sample_at(window_index(pixel));
    Pairs(slots[output_slot]).at[params.first_output + i] = found;
}

// Copies the square around each pixel of the input out of the visibility buffer. Outside the window is background.
// `pass.own` is the squares' reach from their centres, the number of samples in all, and where the output starts.
#version 460
#include "render/glsl/common.glsl"
#include "render/glsl/compute.glsl"

void main() {
    uint i = group_number() * group_size + gl_LocalInvocationIndex;
    if (i >= pass.own.y) return;
    uint side = 2 * pass.own.x + 1;
    uint square = i / (side * side);
    ivec2 pixel = ivec2(PAIR(input_slot, square)) + ivec2(i % side, i / side % side) - int(pass.own.x);
    uvec2 found = uvec2(0);
    if (all(lessThan(uvec2(pixel - pass.window.xy), uvec2(pass.window.zw)))) found = sample_at(window_index(pixel));
    Pairs(slots[output_slot]).at[pass.own.z + i] = found;
}

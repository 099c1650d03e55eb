// Builds level `pass.own.x` of the depth pyramid from the one below. VARIANT is 0 for the first level, which reads the
// visibility buffer and XORs each depth with `pass.own.y`. `pass.own.z` is where the pyramid starts in the work buffer.
#version 460
#include "render/glsl/compute.glsl"
#include "render/cull/pyramid.glsl"

void main() {
    int level = int(pass.own.x);
    ivec2 size = level_size(level);
    ivec2 below = level_size(level - 1);
    uint start = pass.own.z + level_start(level);
    uint start_below = pass.own.z + level_start(level - 1);
    int y = int(gl_WorkGroupID.y);
    for (int x = int(gl_LocalInvocationIndex); x < size.x; x += int(group_size)) {
        uint least = none;
        [[unroll]] for (int i = 0; i < 16; ++i) {
            ivec2 from = min(4 * ivec2(x, y) + ivec2(i & 3, i >> 2), below - 1);
            uint index = from.y * below.x + from.x;
            least = min(least, VARIANT == 0 ? sample_at(index).y ^ pass.own.y : WORD(work_slot, start_below + index));
        }
        Words(slots[work_slot]).at[start + y * size.x + x] = least;
    }
}

// Builds one level of the depth pyramid (pyramid.glsl) from the level below, or the first from the visibility buffer. A
// row of workgroups makes one row of it.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/cull/params.hpp"
#define PARAMS PyramidParams

#include "render/cull/pyramid.glsl"
#include "render/glsl/compute.glsl"

void main() {
    int level = int(params.level);
    ivec2 size = level_size(level);
    ivec2 below = level_size(level - 1);
    uint start = params.pyramid + level_start(level);
    uint start_below = params.pyramid + level_start(level - 1);
    int y = int(gl_WorkGroupID.y);
    for (int x = int(gl_GlobalInvocationID.x); x < size.x; x += int(gl_NumWorkGroups.x * group_size)) {
        // Take the least key of the 4x4 texels below.
        uint least = none;
        [[unroll]] for (int i = 0; i < 16; ++i) {
            ivec2 from = min(4 * ivec2(x, y) + ivec2(i & 3, i >> 2), below - 1);
            uint index = from.y * below.x + from.x;
            uint key = VARIANT == pyramid_from_pixels ? sample_at(index).y ^ params.key_mask
                                                      : WORD(work_slot, start_below + index);
            least = min(least, key);
        }
        Words(slots[work_slot]).at[start + y * size.x + x] = least;
    }
}

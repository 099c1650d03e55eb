// For a device without 64-bit atomics: merges the id and depth attachments into a visibility buffer. The input slot
// holds a copy of the ids, followed by a copy of the depths. The nearer sample is kept, as an atomic maximum would, so
// the second phase of occlusion culling adds to the first.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/compute.glsl"

void merge(uint index) {
    uint depths = pass.window.z * pass.window.w;
    uvec2 drawn = uvec2(WORD(input_slot, index), WORD(input_slot, depths + index));
    if (is_nearer(drawn, sample_at(index))) Pairs(slots[visibility_slot]).at[index] = drawn;
}

void main() { FOR_EACH_PIXEL(run, merge(window_index(run.pixel))); }

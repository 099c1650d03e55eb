// For a device without 64-bit atomics: merges the id and depth attachments into a visibility buffer. The input slot
// holds a copy of the ids, followed by a copy of the depths.
#version 460
#include "render/glsl/compute.glsl"

void merge(uint index) {
    uint depths = pass.window.z * pass.window.w;
    Pairs(slots[visibility_slot]).at[index] = uvec2(WORD(input_slot, index), WORD(input_slot, depths + index));
}

void main() { FOR_EACH_PIXEL(run, merge(window_index(run.pixel))); }

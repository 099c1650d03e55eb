// Makes a visibility buffer of copies of the id and depth attachments, which follow one another in the input.
#version 460
#include "render/glsl/common.glsl"
#include "render/glsl/compute.glsl"

void interleave(uint index) {
    uint depths = pass.window.z * pass.window.w;
    Pairs(slots[visibility_slot]).at[index] = uvec2(WORD(input_slot, index), WORD(input_slot, depths + index));
}

void main() { FOR_EACH_PIXEL(run, interleave(window_index(run.pixel))); }

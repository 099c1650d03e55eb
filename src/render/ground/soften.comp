// Blurs the noise out of the ground's shadow, and fades it toward the border of its texture. It reads a float for each
// texel from the input slot, and writes one to the output slot.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/compute.glsl"

void soften(ivec2 pixel) {
    // Blur over 5x5 texels, with half the weight on the outer ones, so that each of the 16 dither values counts
    // equally.
    float sum = 0;
    for (int i = 0; i < 25; ++i) {
        ivec2 offset = ivec2(i % 5, i / 5) - 2;
        uint index = window_index(inside_window(pixel + offset));
        sum +=
            uintBitsToFloat(WORD(input_slot, index)) * (abs(offset.x) == 2 ? 0.5 : 1) * (abs(offset.y) == 2 ? 0.5 : 1);
    }
    float fade = 1 - smoothstep(0.7, 0.98, length(2 * (vec2(pixel) + 0.5) / vec2(pass.window.zw) - 1));
    // Cut off the faintest shadow. It would tint the whole image, which shows as a box on a white page.
    float shadow = min(sum / 16, 1);
    shadow *= smoothstep(0.0, 0.3, shadow);
    Words(slots[output_slot]).at[window_index(pixel)] = floatBitsToUint(shadow * fade);
}

void main() { FOR_EACH_PIXEL(run, soften(run.pixel)); }

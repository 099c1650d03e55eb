// Tints and outlines the marked pixels of the input picture, into a copy of it.
#version 460
#include "render/glsl/common.glsl"
#include "render/glsl/compute.glsl"

const vec3 selected_color = vec3(1.0, 0.58, 0.08);
const vec3 hovered_color = vec3(1.0, 0.96, 0.62);

uint marks_at(ivec2 pixel) { return sample_at(window_index(inside_window(pixel))).y; }

// The marks that all four pixels so far away have.
uint marks_around(ivec2 pixel, int step) {
    return marks_at(pixel + ivec2(step, 0)) & marks_at(pixel - ivec2(step, 0)) & marks_at(pixel + ivec2(0, step)) &
           marks_at(pixel - ivec2(0, step));
}

void tint(ivec2 pixel, uint marks) {
    uint index = window_index(pixel);
    vec4 color = unpackUnorm4x8(WORD(input_slot, index));
    uint border = marks & ~marks_around(pixel, 1);
    uint near_border = marks & ~marks_around(pixel, 2);
    if ((marks & mark_selected) != 0) {
        // The tint keeps the shading, so that a large selection still shows its shape.
        vec3 shaded = selected_color * (0.4 + 1.0 * dot(color.rgb, vec3(0.3, 0.55, 0.15)));
        color.rgb = mix(color.rgb, min(shaded, 1), 0.85);
        color = mix(color, vec4(selected_color, 1), (border & mark_selected) != 0 ? 1.0 : 0.0);
    }
    if ((marks & mark_hovered) != 0) {
        // A dark line around a pale one shows on any colour.
        color = mix(color, vec4(hovered_color, 1), (near_border & mark_hovered) != 0 ? 1.0 : 0.35);
        color = mix(color, vec4(0.11, 0.13, 0.16, 1), (border & mark_hovered) != 0 ? 0.9 : 0.0);
    }
    Words(slots[output_slot]).at[index] = packUnorm4x8(color);
}

void main() { FOR_EACH_SAMPLE(run, found, tint(run.pixel, found.y)); }

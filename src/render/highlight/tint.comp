// Tints and outlines the pixels that find.comp flagged. The visibility slot holds those flags, the input slot the
// image, and the output slot a copy of it to draw on.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/compute.glsl"
#include "render/highlight/params.hpp"

const vec3 selected_color = vec3(1.0, 0.58, 0.08);
const vec3 hovered_color = vec3(1.0, 0.96, 0.62);

uint flags_at(ivec2 pixel) { return sample_at(window_index(inside_window(pixel))).y; }

// The flags that the four pixels `step` away to each side all have.
uint flags_around(ivec2 pixel, int step) {
    return flags_at(pixel + ivec2(step, 0)) & flags_at(pixel - ivec2(step, 0)) & flags_at(pixel + ivec2(0, step)) &
           flags_at(pixel - ivec2(0, step));
}

void tint(ivec2 pixel, uint flags) {
    uint index = window_index(pixel);
    vec4 color = unpackUnorm4x8(WORD(input_slot, index));
    uint border = flags & ~flags_around(pixel, 1);
    uint near_border = flags & ~flags_around(pixel, 2);
    if ((flags & pixel_selected) != 0) {
        // The tint keeps the shading, so that a large selection still shows its shape.
        vec3 shaded = selected_color * (0.4 + 1.0 * dot(color.rgb, vec3(0.3, 0.55, 0.15)));
        color.rgb = mix(color.rgb, min(shaded, 1), 0.85);
        color = mix(color, vec4(selected_color, 1), (border & pixel_selected) != 0 ? 1.0 : 0.0);
    }
    if ((flags & pixel_hovered) != 0) {
        // A dark line around a pale one shows on any colour.
        color = mix(color, vec4(hovered_color, 1), (near_border & pixel_hovered) != 0 ? 1.0 : 0.35);
        color = mix(color, vec4(0.11, 0.13, 0.16, 1), (border & pixel_hovered) != 0 ? 0.9 : 0.0);
    }
    Words(slots[output_slot]).at[index] = packUnorm4x8(color);
}

void main() { FOR_EACH_COVERED_PIXEL(run, found, tint(run.pixel, found.y)); }

// Reads and writes the canvas, whose targets (frame/canvas_targets.hpp) lie one after another in the extra slot.
#ifndef CANVAS_GLSL
#define CANVAS_GLSL

#include "render/frame/canvas_targets.hpp"
#include "render/glsl/common.glsl"
#include "render/glsl/directions.glsl"

uint canvas_index(uint target, ivec2 pixel) {
    return target * uint(pass.window.z * pass.window.w) + window_index(pixel);
}

// A pass may read a target that it also writes only at its own pixel, and before it writes.
uvec2 read_target(uint target, ivec2 pixel) {
    uint index = canvas_index(target, pixel);
    return PAIR(extra_slot, index);
}

void write_target(uint target, ivec2 pixel, uvec2 words) {
    Pairs(slots[extra_slot]).at[canvas_index(target, pixel)] = words;
}

// Planes that hold a colour, as four channels from 0 to 65,535 or from 0 to 1.

ivec4 read_channels(uint target, ivec2 pixel) {
    uvec2 words = read_target(target, pixel);
    return ivec4(words.x & 0xFFFF, words.x >> 16, words.y & 0xFFFF, words.y >> 16);
}

void write_channels(uint target, ivec2 pixel, ivec4 bits) {
    write_target(target, pixel, uvec2(bits.xz | bits.yw << 16));
}

vec4 read_color(uint target, ivec2 pixel) { return vec4(read_channels(target, pixel)) * (1.0 / 65535); }

void write_color(uint target, ivec2 pixel, vec4 color) {
    write_channels(target, pixel, ivec4(clamp(color, 0, 1) * 65535 + 0.5));
}

// Porter and Duff's "over", for premultiplied colours.
vec4 over(vec4 front, vec4 back) { return front + (1 - front.a) * back; }

// Planes that hold one float, in their first word.

float read_float(uint target, ivec2 pixel) { return uintBitsToFloat(read_target(target, pixel).x); }

void write_float(uint target, ivec2 pixel, float value) {
    Words(slots[extra_slot]).at[2 * canvas_index(target, pixel)] = floatBitsToUint(value);
}

// The first word of the surface target holds a normal and, in its length, a "thinness" from 0 to 1. At 1 the surface is
// a point or curve of so few pixels that its own normal says nothing about the shape that it is part of. The second
// word holds the z, which is 0 for the background.

uint pack_surface(vec3 normal, float thinness) { return pack_direction(normal * (1 - 0.5 * thinness)); }
vec3 surface_normal(uint word) { return normalize(unpack_direction(word)); }
float surface_thinness(uint word) { return clamp((0.99 - length(unpack_direction(word))) / 0.48, 0, 1); }

#endif

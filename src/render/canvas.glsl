// The canvas: several planes of two words a pixel, one after another in the extra slot. See `color_plane`.
#ifndef CANVAS_GLSL
#define CANVAS_GLSL

#include "render/common.glsl"

uint canvas_index(uint plane, ivec2 pixel) { return plane * uint(pass.window.z * pass.window.w) + window_index(pixel); }

ivec2 inside_image(ivec2 pixel) { return clamp(pixel, ivec2(0), pass.window.zw - 1); }

// A pass reads a plane that it also writes only at its own pixel, and before it writes.
uvec2 read_plane(uint plane, ivec2 pixel) {
    uint index = canvas_index(plane, pixel);
    return PAIR(extra_slot, index);
}

void write_plane(uint plane, ivec2 pixel, uvec2 words) {
    Pairs(slots[extra_slot]).at[canvas_index(plane, pixel)] = words;
}

// Colours are linear and premultiplied, with 16 bits a channel.
vec4 read_color(uint plane, ivec2 pixel) {
    uvec2 words = read_plane(plane, pixel);
    return vec4(ivec4(words.x & 0xFFFF, words.x >> 16, words.y & 0xFFFF, words.y >> 16)) * (1.0 / 65535);
}

void write_color(uint plane, ivec2 pixel, vec4 color) {
    ivec4 bits = ivec4(clamp(color, 0, 1) * 65535 + 0.5);
    write_plane(plane, pixel, uvec2(bits.xz | bits.yw << 16));
}

vec4 over(vec4 front, vec4 back) { return front + (1 - front.a) * back; }

// Ten signed bits a component, not quite of unit length.
vec3 unpack_direction(uint word) { return vec3(ivec3(word << 22, word << 12, word << 2) >> 22) * (1.0 / 511); }

uint pack_direction(vec3 direction) {
    uvec3 bits = uvec3(ivec3(round(direction * 511))) & 1023;
    return bits.x | bits.y << 10 | bits.z << 20;
}

// In the first word of the surface plane: the surface is a point or curve too thin for its normal to mean anything.
const uint thin_bit = 1u << 31;

// One of 16 evenly spaced numbers from 0 to 1. Any 4x4 block of pixels has them all, so its mean is free of noise.
float dither(ivec2 pixel) { return (float((pixel.x & 3) * 4 + (pixel.y & 3)) + 0.5) / 16; }

// Turns a direction on by the golden angle, which spreads any number of them evenly.
vec2 next_direction(vec2 direction) { return mat2(-0.73736888, 0.67549029, -0.67549029, -0.73736888) * direction; }

vec2 first_direction(ivec2 pixel) {
    float angle = 6.2831853 * fract(7 * dither(pixel));
    return vec2(cos(angle), sin(angle));
}

#endif

// The canvas: several planes of two words a pixel, one after another in the extra slot. See `color_plane`.
#ifndef CANVAS_GLSL
#define CANVAS_GLSL

#include "render/glsl/common.glsl"

uint canvas_index(uint plane, ivec2 pixel) { return plane * uint(pass.window.z * pass.window.w) + window_index(pixel); }

// A pass reads a plane that it also writes only at its own pixel, and before it writes.
uvec2 read_plane(uint plane, ivec2 pixel) {
    uint index = canvas_index(plane, pixel);
    return PAIR(extra_slot, index);
}

void write_plane(uint plane, ivec2 pixel, uvec2 words) {
    Pairs(slots[extra_slot]).at[canvas_index(plane, pixel)] = words;
}

// Colours are linear and premultiplied, with 16 bits a channel.
ivec4 read_channels(uint plane, ivec2 pixel) {
    uvec2 words = read_plane(plane, pixel);
    return ivec4(words.x & 0xFFFF, words.x >> 16, words.y & 0xFFFF, words.y >> 16);
}

void write_channels(uint plane, ivec2 pixel, ivec4 bits) { write_plane(plane, pixel, uvec2(bits.xz | bits.yw << 16)); }

vec4 read_color(uint plane, ivec2 pixel) { return vec4(read_channels(plane, pixel)) * (1.0 / 65535); }

void write_color(uint plane, ivec2 pixel, vec4 color) {
    write_channels(plane, pixel, ivec4(clamp(color, 0, 1) * 65535 + 0.5));
}

// Adds a sample's share to a mean. `pass.own.y` is the number of samples, and `pass.own.z` how many follow this one.
// Each rounds at another point, so that equal samples add up to exactly their colour (Hermite's identity).
float sample_share = 1.0 / float(max(pass.own.y, 1));
void add_color(uint plane, ivec2 pixel, vec4 color) {
    vec4 share = (floor(clamp(color, 0, 1) * 65535 + 0.5) + (pass.own.z + 0.5)) * sample_share;
    write_channels(plane, pixel, min(read_channels(plane, pixel) + ivec4(share), 65535));
}

float read_share(uint plane, ivec2 pixel) { return uintBitsToFloat(read_plane(plane, pixel).x); }

void write_share(uint plane, ivec2 pixel, float share) {
    Words(slots[extra_slot]).at[2 * canvas_index(plane, pixel)] = floatBitsToUint(share);
}

vec4 over(vec4 front, vec4 back) { return front + (1 - front.a) * back; }

// Ten signed bits a component, not quite of unit length.
vec3 unpack_direction(uint word) { return vec3(ivec3(word << 22, word << 12, word << 2) >> 22) * (1.0 / 511); }

uint pack_direction(vec3 direction) {
    uvec3 bits = uvec3(ivec3(round(direction * 511))) & 1023;
    return bits.x | bits.y << 10 | bits.z << 20;
}

// The first word of the surface plane: a normal, shortened by how thin the surface is. At a thinness of 1 it is a point
// or curve of so few pixels that its own normal says nothing about the shape that it is part of.
uint pack_surface(vec3 normal, float thinness) { return pack_direction(normal * (1 - 0.5 * thinness)); }
vec3 surface_normal(uint word) { return normalize(unpack_direction(word)); }
float surface_thinness(uint word) { return clamp((0.99 - length(unpack_direction(word))) / 0.48, 0, 1); }

// One of 16 evenly spaced numbers from 0 to 1. Any 4x4 block of pixels has them all, so its mean is free of noise.
float dither(ivec2 pixel) { return (float((pixel.x & 3) * 4 + (pixel.y & 3)) + 0.5) / 16; }

// Turns a direction on by the golden angle, which spreads any number of them evenly.
vec2 next_direction(vec2 direction) { return mat2(-0.73736888, 0.67549029, -0.67549029, -0.73736888) * direction; }

vec2 first_direction(ivec2 pixel) {
    float angle = 6.2831853 * fract(7 * dither(pixel));
    return vec2(cos(angle), sin(angle));
}

#endif

// Draws the ground over the background, into the canvas's backdrop target, by casting each pixel's ray at it. The input
// slot holds the shadow's texture. VARIANT is a value of `Ground`. For a reflection, the colour and G-buffer targets
// hold the mirrored scene, with x reversed.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/camera.glsl"
#include "render/glsl/canvas.glsl"
#include "render/glsl/compute.glsl"
#include "render/ground/params.hpp"

// Where the ray of a pixel position meets the ground.
vec3 ground_point(vec2 pixel) {
    vec2 image_point = to_image_plane(pixel);
    float approach = min(dot(look.ground.xyz, ray_direction(image_point)), -1e-6);
    return ray_at(image_point, dot(look.ground, vec4(ray_at(image_point, 0), 1)) / -approach);
}

// A point's coordinates in the `GroundSquare`, from -1 to 1.
vec2 square_position(vec3 point) {
    return vec2(dot(look.ground_x, vec4(point, 1)), dot(look.ground_y, vec4(point, 1)));
}

float shadow_texel(ivec2 texel) {
    uint index = texel.y * shadow_size + texel.x;
    return uintBitsToFloat(WORD(input_slot, index));
}

// A bilinear lookup in the shadow's texture.
float shadow_at(vec2 place) {
    vec2 texel = clamp((0.5 + 0.5 * place) * shadow_size - 0.5, 0, shadow_size - 1.001);
    ivec2 low = ivec2(texel);
    vec2 fraction = texel - low;
    return mix(mix(shadow_texel(low), shadow_texel(low + ivec2(1, 0)), fraction.x),
               mix(shadow_texel(low + ivec2(0, 1)), shadow_texel(low + ivec2(1, 1)), fraction.x), fraction.y);
}

// The premultiplied colour of the ground and its grid lines, which are a pixel wide and fade where they crowd.
vec4 grid_at(vec2 pixel, vec2 place) {
    const float count = 8;
    vec2 width = count * (abs(square_position(ground_point(pixel + vec2(1, 0))) - place) +
                          abs(square_position(ground_point(pixel + vec2(0, 1))) - place));
    vec2 lines = clamp(1.1 - abs(count * place - round(count * place)) / max(width, 1e-9), 0, 1) *
                 (1 - smoothstep(0.1, 0.4, width));
    // A step from the background toward mid grey, so that it suits a light one and a dark one.
    return vec4(vec3(0.2), 1) * (0.12 + 0.24 * max(lines.x, lines.y));
}

// The mirrored scene, slightly blurred, and fading with its distance below the ground.
vec4 reflection_at(ivec2 pixel) {
    ivec2 mirrored = ivec2(2 * pass.window.x + pass.window.z - 1 - pixel.x, pixel.y);
    float z = uintBitsToFloat(read_target(gbuffer_target, mirrored).y);
    float below = -dot(look.ground, vec4(ray_at(to_image_plane(vec2(pixel) + 0.5), z), 1)) * length(look.ground_x.xyz);
    vec4 sum = vec4(0);
    [[unroll]] for (int i = 0; i < 5; ++i) {
        const ivec2 around[5] = {{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}};
        sum += read_color(color_target, inside_window(mirrored + around[i]));
    }
    return z > 0 ? sum * (0.5 / 5) * exp2(-4 * max(below, 0)) : vec4(0);
}

void draw_ground(ivec2 pixel) {
    vec2 center = vec2(pixel) + 0.5;
    vec3 point = ground_point(center);
    vec2 place = square_position(point);
    vec4 color = vec4(0);
    if (VARIANT != ground_shadow) color = grid_at(center, place) * (1 - smoothstep(0.6, 3, length(place)));
    if (VARIANT == ground_reflection) color = over(reflection_at(pixel), color);

    // Lay the shadow over that. Whoever puts a transparent image on a page blends in sRGB, where the same alpha is
    // darker, so over a transparent background it is made lighter.
    float light = pow(1 - 0.75 * shadow_at(place), mix(1 / 2.2, 1.0, look.background.a));
    color = over(vec4(0, 0, 0, 1 - light), color);
    bool seen = point.z > 0 && dot(look.ground.xyz, ray_direction(to_image_plane(center))) < -1e-6;
    write_color(backdrop_target, pixel, over(seen ? color : vec4(0), look.background));
}

void main() { FOR_EACH_PIXEL(run, draw_ground(run.pixel)); }

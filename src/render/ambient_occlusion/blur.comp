// Blurs the noise out of ambient occlusion with a bilateral filter, adds the eye-dome lighting that occlude.comp left
// in the occlusion target, and writes the fraction of the light that both take away to that target.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/camera.glsl"
#include "render/glsl/canvas.glsl"
#include "render/glsl/compute.glsl"

void blur(ivec2 pixel) {
    uvec2 surface = read_target(gbuffer_target, pixel);
    vec3 position = ray_at(to_image_plane(vec2(pixel) + 0.5), uintBitsToFloat(surface.y));
    vec3 normal = surface_normal(surface.x) / pixel_size(position.z);

    // Average over a 4x4 block, which holds each dither value once. A neighbour counts only as far as it lies near this
    // surface's tangent plane.
    vec2 sum = vec2(0);
    [[unroll]] for (int i = 0; i < 16; ++i) {
        ivec2 other = inside_window(pixel + ivec2(i & 3, i >> 2) - 2);
        vec2 found = uintBitsToFloat(read_target(noisy_occlusion_target, other));
        float pixels_off = abs(dot(ray_at(to_image_plane(vec2(other) + 0.5), found.y) - position, normal));
        sum += vec2(found.x, 1) * (found.y > 0 ? clamp(2 - 0.5 * pixels_off, 0, 1) : 0.0);
    }

    // Both terms are in stops, so they add.
    write_float(occlusion_target, pixel, 1 - exp2(-sum.x / sum.y - read_float(occlusion_target, pixel)));
}

void main() { FOR_EACH_COVERED_PIXEL(run, found, blur(run.pixel)); }

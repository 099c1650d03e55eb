// Ambient occlusion from points in the hemisphere over each surface, and eye-dome lighting (Boucheny, 2009) for thin
// ones. It writes a noisy share of light, with the depth beside it, to the layer plane.
#version 460
#include "render/canvas.glsl"
#include "render/compute.glsl"

// 0 for the background.
float z_at(ivec2 pixel) { return uintBitsToFloat(read_plane(surface_plane, inside_image(pixel)).y); }

// How much the surface seen in front of `point` shades `position`.
float blocking(vec3 position, vec3 normal, float radius, vec3 point) {
    ivec2 pixel = inside_image(ivec2(clamp(to_pixel(vec3(point.xy, max(point.z, 1e-9))), vec2(0), frame.size)));
    float z = z_at(pixel);
    vec3 offset = ray_at(to_lens(vec2(pixel) + 0.5), z) - position;
    float gap = max(length(offset), 1e-20);
    // Nothing in the surface's own plane counts, nor anything so far in front that it would draw a halo.
    float rise = clamp((dot(offset, normal) / gap - look.occlusion_bias) * 5, 0, 1);
    return z > 0 && z < point.z ? rise * clamp(2 - gap / radius, 0, 1) : 0.0;
}

float ambient_light(ivec2 pixel, vec3 position, vec3 normal, uint count) {
    float radius = min(look.occlusion_radius, 0.2 * frame.size.y * pixel_size(position.z));
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.6 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    mat3 basis = mat3(tangent, cross(normal, tangent), normal) * radius;
    vec2 direction = first_direction(pixel);
    float step = 1.0 / count;
    float spread = dither(pixel) * step;
    float reach = fract(11 * dither(pixel));
    float sum = 0;
    do {
        // Directions are weighted by their cosine, and near points are the likelier.
        vec3 offset = vec3(direction * sqrt(spread), sqrt(max(1 - spread, 0))) * (0.12 + 0.88 * reach * reach);
        sum += blocking(position, normal, radius, position + basis * offset);
        direction = next_direction(direction);
        reach = fract(reach + 0.41421356);
        spread += step;
    } while (spread < 1);
    return exp2(-2.6 * look.occlusion * sum * step);
}

float eye_dome_light(ivec2 pixel, float z) {
    const ivec2 around[8] = {{2, 0}, {-2, 0}, {0, 2}, {0, -2}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    float sum = 0;
    [[unroll]] for (int i = 0; i < 8; ++i) {
        float other = z_at(pixel + around[i]);
        float pixels_nearer = other > 0 ? max(z - other, 0) / pixel_size(z) : 0.0;
        sum += pixels_nearer / (pixels_nearer + 12);
    }
    return exp2(-0.36 * look.eye_dome * sum);
}

void occlude(ivec2 pixel) {
    uvec2 surface = read_plane(surface_plane, pixel);
    float z = uintBitsToFloat(surface.y);
    vec3 position = ray_at(to_lens(vec2(pixel) + 0.5), z);
    bool thin = HAS(with_spheres | with_segments) && (surface.x & thin_bit) != 0;
    float light = 1;
    if (thin) light = eye_dome_light(pixel, z);
    if (!thin && look.occlusion > 0) {
        light = ambient_light(pixel, position, normalize(unpack_direction(surface.x)), look.occlusion_samples);
    }
    write_plane(layer_plane, pixel, uvec2(floatBitsToUint(light), surface.y));
}

void main() { FOR_EACH_SAMPLE(run, found, occlude(run.pixel)); }

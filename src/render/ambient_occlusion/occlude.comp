// Ambient occlusion from points in the hemisphere over each surface, and eye-dome lighting (Boucheny, 2009) for thin
// ones. Both are in halvings of the light. The first is noisy, and goes to the cover plane with the depth beside it;
// the second goes to the darkness plane.
//
// VARIANT is 1 for a tile of a large image. Occlusion reaches far past the tile's margin, so the input is then a
// visibility buffer of the whole image, `pass.own.y` wide, with one sample for every `pass.own.x` pixels each way.
#version 460
#include "render/glsl/canvas.glsl"
#include "render/glsl/compute.glsl"
#include "scene/appearance/clay.hpp"

// 0 for the background.
float z_at(ivec2 pixel) { return uintBitsToFloat(read_plane(surface_plane, inside_window(pixel)).y); }

// The surface that is seen at a pixel, for the sake of another; its z is 0 for the background. Which buffer answers
// depends on how far apart the two are, and not on where the tile ends, so no seam shows.
vec3 surface_seen(ivec2 pixel, ivec2 from) {
    ivec2 apart = abs(pixel - from);
    if (VARIANT == 0 || max(apart.x, apart.y) < tile_margin - 16) {
        return ray_at(to_lens(vec2(pixel) + 0.5), z_at(pixel));
    }
    uvec2 coarse = uvec2(pixel) / pass.own.x;
    uint index = coarse.y * pass.own.y + coarse.x;
    float depth = uintBitsToFloat(PAIR(input_slot, index).y);
    return ray_at(to_lens((vec2(coarse) + 0.5) * pass.own.x), depth > 0 ? z_of(depth) : 0.0);
}

// How much the surface seen in front of `point` shades `position`, which is at `pixel`.
float blocking(ivec2 pixel, vec3 position, vec3 normal, float radius, vec3 point) {
    ivec2 other = ivec2(clamp(to_pixel(vec3(point.xy, max(point.z, 1e-9))), vec2(0), frame.size - 1));
    vec3 seen = surface_seen(other, pixel);
    float z = seen.z;
    vec3 offset = seen - position;
    float gap = max(length(offset), 1e-20);
    // Nothing in the surface's own plane counts, nor anything so far in front that it would draw a halo.
    float rise = clamp((dot(offset, normal) / gap - look.occlusion_bias) * 5, 0, 1);
    return z > 0 && z < point.z ? rise * clamp(2 - gap / radius, 0, 1) : 0.0;
}

// The share of its hemisphere that is blocked. The pixels around it take other points, and the blur puts them together.
float ambient_shade(ivec2 pixel, vec3 position, vec3 normal, uint count) {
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
        sum += blocking(pixel, position, normal, radius, position + basis * offset);
        direction = next_direction(direction);
        reach = fract(reach + 0.41421356);
        spread += step;
    } while (spread < 1);
    return sum * step;
}

// Neighbours that are much nearer outline a pixel. Those at about its depth are fitted with
// a plane, which is lit as clay would be: that shows the slopes of the surface that the points lie on.
float eye_dome_shade(ivec2 pixel, float z) {
    const ivec2 around[16] = {{2, 0}, {-2, 0},  {0, 2},  {0, -2}, {3, 3}, {-3, 3},  {3, -3}, {-3, -3},
                              {6, 1}, {-6, -1}, {-1, 6}, {1, -6}, {5, 6}, {-5, -6}, {-6, 5}, {6, -5}};
    float per_pixel = 1 / pixel_size(z);
    float outline = 0;
    vec4 sum = vec4(0, 0, 0, 1);
    vec3 squares = vec3(12, 0, 12);  // Few neighbours leave the plane facing the eye.
    vec2 products = vec2(0);
    [[unroll]] for (int i = 0; i < 16; ++i) {
        float other = z_at(pixel + around[i]);
        vec3 offset = vec3(around[i], (other - z) * per_pixel);
        float steepness = offset.z * (1 / length(vec2(around[i])));
        float weight = other > 0 ? clamp(2 - 0.4 * abs(steepness), 0, 1) : 0.0;
        if (i < 8) outline += other > 0 ? clamp(-0.12 * steepness - 0.1, 0, 1) : 0.0;
        sum += weight * vec4(offset, 1);
        squares += weight * offset.xxy * offset.xyy;
        products += weight * offset.xy * offset.z;
    }
    squares -= sum.xxy * sum.xyy / sum.w;
    products -= sum.xy * sum.z / sum.w;
    vec2 slope = (squares.zx * products - squares.y * products.yx) / (squares.x * squares.z - squares.y * squares.y);
    float light = clay(vec3(1), normalize(vec3(slope.x, -slope.y, 1))).g / clay(vec3(1), vec3(0, 0, 1)).g;
    // A lone point or wire lies on no surface.
    return 0.25 * outline - 0.9 * log2(max(light, 0.1)) * smoothstep(5, 11, sum.w);
}

void occlude(ivec2 pixel) {
    uvec2 surface = read_plane(surface_plane, pixel);
    float z = uintBitsToFloat(surface.y);
    vec3 position = ray_at(to_lens(vec2(pixel) + 0.5), z);
    float thinness = 0;
    if (HAS(with_spheres | with_segments)) {
        thinness = surface_thinness(surface.x);
        write_share(darkness_plane, pixel, thinness * look.eye_dome * eye_dome_shade(pixel, z));
    }
    float blocked = ambient_shade(pixel, position, surface_normal(surface.x), (look.occlusion_samples + 3) / 4);
    float shade = 3 * (1 - thinness) * look.occlusion * blocked;
    write_plane(cover_plane, pixel, uvec2(floatBitsToUint(shade), surface.y));
}

void main() { FOR_EACH_SAMPLE(run, found, occlude(run.pixel)); }

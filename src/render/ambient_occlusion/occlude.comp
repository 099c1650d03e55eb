// Screen-space ambient occlusion, from points in the hemisphere over each surface, and eye-dome lighting (Boucheny,
// 2009) for thin points and curves, whose normals mean little. Both read the canvas's G-buffer target, and both results
// are in stops: halvings of the light.
//
// The first goes to the noisy occlusion target, with the z beside it, for blur.comp. The second goes straight to the
// occlusion target.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/ambient_occlusion/params.hpp"
#define PARAMS OccludeParams

#include "render/glsl/camera.glsl"
#include "render/glsl/canvas.glsl"
#include "render/glsl/compute.glsl"
#include "render/glsl/sampling.glsl"
#include "scene/appearance/clay.hpp"

// The z of the surface at a pixel, or 0 for the background.
float z_at(ivec2 pixel) { return uintBitsToFloat(read_target(gbuffer_target, inside_window(pixel)).y); }

// The position of the surface at `pixel`, as a possible occluder of the one at `from`. Its z is 0 for the background.
// In a tile of a large image, a far pixel is read from the overview in the input slot. The choice depends on how far
// apart the two are, and not on where the tile ends, so no seam shows.
vec3 surface_seen(ivec2 pixel, ivec2 from) {
    ivec2 apart = abs(pixel - from);
    if (!HAS_OPTION(occlude_tiled) || max(apart.x, apart.y) < params.overview_distance) {
        return ray_at(to_image_plane(vec2(pixel) + 0.5), z_at(pixel));
    }
    uvec2 coarse = uvec2(pixel) / params.overview_step;
    uint index = coarse.y * params.overview_width + coarse.x;
    float depth = uintBitsToFloat(PAIR(input_slot, index).y);
    return ray_at(to_image_plane((vec2(coarse) + 0.5) * params.overview_step), depth > 0 ? z_of(depth) : 0.0);
}

// How much one point of the hemisphere is blocked, from 0 to 1. The surface being shaded is at `position` and `pixel`.
float occlusion_by(ivec2 pixel, vec3 position, vec3 normal, float radius, vec3 point) {
    // Project the point, and find the surface that the camera sees in that direction.
    ivec2 other = ivec2(clamp(to_pixel(vec3(point.xy, max(point.z, 1e-9))), vec2(0), frame.size - 1));
    vec3 seen = surface_seen(other, pixel);
    float z = seen.z;
    vec3 offset = seen - position;
    float gap = max(length(offset), 1e-20);

    // The point is blocked if that surface lies in front of it. But nothing counts that lies in the shaded surface's
    // own plane, or so far in front that it would draw a halo.
    float elevation = clamp((dot(offset, normal) / gap - look.occlusion_bias) * 5, 0, 1);
    return z > 0 && z < point.z ? elevation * clamp(2 - gap / radius, 0, 1) : 0.0;
}

// The fraction of `count` points in a surface's hemisphere that are blocked. The pixels around it take other points,
// and the blur puts them together.
float ambient_occlusion(ivec2 pixel, vec3 position, vec3 normal, uint count) {
    // Set up the hemisphere, no larger than a fifth of the image.
    float radius = min(look.occlusion_radius, 0.2 * frame.size.y * pixel_size(position.z));
    vec3 tangent = normalize(cross(normal, abs(normal.x) < 0.6 ? vec3(1, 0, 0) : vec3(0, 1, 0)));
    mat3 basis = mat3(tangent, cross(normal, tangent), normal) * radius;

    // Follow a spiral from the normal out to the horizon, from a start that differs from pixel to pixel.
    vec2 direction = first_direction(pixel);
    float step = 1.0 / count;
    float sine_squared = dither(pixel) * step;
    // Distances follow an additive recurrence in steps of sqrt(2) - 1, from a start unrelated to that of the angles.
    float reach = fract(11 * dither(pixel));
    float sum = 0;
    do {
        // Directions are weighted by their cosine, and near points are the likelier.
        vec3 offset =
            vec3(direction * sqrt(sine_squared), sqrt(max(1 - sine_squared, 0))) * (0.12 + 0.88 * reach * reach);
        sum += occlusion_by(pixel, position, normal, radius, position + basis * offset);
        direction = next_direction(direction);
        reach = fract(reach + 0.41421356);
        sine_squared += step;
    } while (sine_squared < 1);
    return sum * step;
}

// Eye-dome lighting has two terms. Neighbours that are much nearer outline a pixel. Those at about its depth are fitted
// with a plane, which is lit as clay would be: that shows the slopes of the surface that the points lie on.
float eye_dome_stops(ivec2 pixel, float z) {
    const ivec2 around[16] = {{2, 0}, {-2, 0},  {0, 2},  {0, -2}, {3, 3}, {-3, 3},  {3, -3}, {-3, -3},
                              {6, 1}, {-6, -1}, {-1, 6}, {1, -6}, {5, 6}, {-5, -6}, {-6, 5}, {6, -5}};
    float per_pixel = 1 / pixel_size(z);

    // Sum the outline from the inner eight neighbours, and the moments for a weighted least-squares fit from all.
    // Lengths are in pixels.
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

    // Centre the moments, solve for the plane's slope, and light it relative to a plane that faces the eye.
    squares -= sum.xxy * sum.xyy / sum.w;
    products -= sum.xy * sum.z / sum.w;
    vec2 slope = (squares.zx * products - squares.y * products.yx) / (squares.x * squares.z - squares.y * squares.y);
    float light = clay(vec3(1), normalize(vec3(slope.x, -slope.y, 1))).g / clay(vec3(1), vec3(0, 0, 1)).g;
    // A lone point or wire has few neighbours and lies on no surface, so it gets only the outline.
    return 0.25 * outline - 0.9 * log2(max(light, 0.1)) * smoothstep(5, 11, sum.w);
}

void occlude(ivec2 pixel) {
    uvec2 surface = read_target(gbuffer_target, pixel);
    float z = uintBitsToFloat(surface.y);
    vec3 position = ray_at(to_image_plane(vec2(pixel) + 0.5), z);

    // The thinner a surface, the more it gets of eye-dome lighting and the less of ambient occlusion.
    float thinness = 0;
    if (HAS_OPTION(occlude_eye_dome)) {
        thinness = surface_thinness(surface.x);
        write_float(occlusion_target, pixel, thinness * look.eye_dome * eye_dome_stops(pixel, z));
    }
    // Each 2x2 pixels share the samples that the look asks for. At an intensity of 1, full occlusion is three stops.
    float blocked = ambient_occlusion(pixel, position, surface_normal(surface.x), (look.occlusion_samples + 3) / 4);
    float stops = 3 * (1 - thinness) * look.occlusion * blocked;
    write_target(noisy_occlusion_target, pixel, uvec2(floatBitsToUint(stops), surface.y));
}

void main() { FOR_EACH_COVERED_PIXEL(run, found, occlude(run.pixel)); }

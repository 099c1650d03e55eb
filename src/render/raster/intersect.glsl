// Where a pixel's ray meets a sphere or a segment, which is a cone cut off flat at both ends.
//
// Both functions first move along the ray to the solid, so that its size is not lost in rounding beside its distance.
#ifndef RASTER_INTERSECT_GLSL
#define RASTER_INTERSECT_GLSL

#include "render/glsl/primitives.glsl"

// The z at which a ray enters a solid and the z at which it leaves. It misses if `gap` is positive, whose size means
// nothing. Both z are then near where it passes.
struct Intersection {
    vec2 z;
    float gap;
};

// `ball` is the centre and the radius.
Intersection intersect_sphere(vec4 ball, vec2 image_point) {
    vec3 direction = ray_direction(image_point);
    vec3 offset = ray_at(image_point, ball.z) - ball.xyz;
    float inverse = 1.0 / dot(direction, direction);
    float along = -dot(offset, direction) * inverse;
    vec3 nearest = offset + along * direction;
    float gap = dot(nearest, nearest) - ball.w * ball.w;
    float half_chord = sqrt(max(-gap, 0) * inverse);
    return Intersection(ball.z + (along + vec2(-half_chord, half_chord)), gap);
}

// The w of each end is its radius.
Intersection intersect_segment(vec4 a, vec4 b, vec2 image_point) {
    // Split the ray's direction into its parts along the axis and across it.
    float height = distance(a.xyz, b.xyz);
    vec3 axis = (b.xyz - a.xyz) / height;
    float slope = (b.w - a.w) / height;
    vec3 direction = ray_direction(image_point);
    float rise = dot(direction, axis);
    vec3 across = direction - rise * axis;

    // Restart the ray where it passes nearest to the axis, and split that point's offset likewise.
    float reach = max(a.w, b.w);
    float start = a.z - dot(ray_at(image_point, a.z) - a.xyz, across) / max(dot(across, across), 1e-20);
    start = clamp(start, min(a.z, b.z) - reach, max(a.z, b.z) + reach);
    vec3 offset = ray_at(image_point, start) - a.xyz;
    float level = dot(offset, axis);
    vec3 radial = offset - level * axis;

    // Find where the ray is inside the endless cone: A t^2 + 2 B t + C <= 0. The roots are taken in the form that does
    // not cancel.
    float radius = a.w + slope * level;
    float growth = slope * rise;
    float A = nonzero(dot(across, across) - growth * growth, 1e-14);
    float B = dot(radial, across) - radius * growth;
    float C = dot(radial, radial) - radius * radius;
    float discriminant = B * B - A * C;
    float root = sqrt(max(discriminant, 0));
    float q = nonzero(-(B + (B < 0 ? -root : root)), 1e-30);
    vec2 roots = vec2(q / A, discriminant > 0 ? C / q : q / A);
    vec2 side = vec2(min(roots.x, roots.y), max(roots.x, roots.y));
    // A ray steeper than the cone stays inside from one root on.
    if (A < 0) side = growth > 0 ? vec2(side.y, 1e30) : vec2(-1e30, side.x);

    // Cut that interval to the slab between the planes of the two ends.
    vec2 ends = vec2(-level, height - level) / nonzero(rise, 1e-20);
    vec2 slab = vec2(min(ends.x, ends.y), max(ends.x, ends.y));
    vec2 t = vec2(max(side.x, slab.x), min(side.y, slab.y));
    return Intersection(start + t, A > 0 && discriminant < 0 ? 1.0 : t.x - t.y);
}

#endif

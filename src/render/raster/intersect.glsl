// Where a pixel's ray meets a sphere or a segment, which is a cone cut off flat at both ends.
//
// Both functions first move along the ray to the solid, so that its size is not lost in rounding beside its distance.
//
// All arithmetic is `precise`, so that no compiler fuses or reorders it. Peeling compares depths from different
// pipelines bit for bit, and would otherwise find a surface twice.
#ifndef RASTER_INTERSECT_GLSL
#define RASTER_INTERSECT_GLSL

#include "render/glsl/primitives.glsl"

// The z at which a ray enters a solid and the z at which it leaves. It misses if `gap` is positive, whose size means
// nothing. Both z are then near where it passes.
struct Intersection {
    vec2 z;
    float gap;
};

// The built-in `dot` may add in any order.
float precise_dot(vec3 a, vec3 b) {
    precise float sum = a.x * b.x + a.y * b.y + a.z * b.z;
    return sum;
}

// `ball` is the centre and the radius.
Intersection intersect_sphere(vec4 ball, vec2 image_point) {
    precise vec3 direction = ray_direction(image_point);
    precise vec3 offset = ray_at(image_point, ball.z) - ball.xyz;
    precise float inverse = 1.0 / precise_dot(direction, direction);
    precise float along = -precise_dot(offset, direction) * inverse;
    precise vec3 nearest = offset + along * direction;
    precise float gap = precise_dot(nearest, nearest) - ball.w * ball.w;
    precise float half_chord = sqrt(max(-gap, 0) * inverse);
    precise vec2 z = ball.z + (along + vec2(-half_chord, half_chord));
    return Intersection(z, gap);
}

// The w of each end is its radius.
Intersection intersect_segment(vec4 a, vec4 b, vec2 image_point) {
    // Split the ray's direction into its parts along the axis and across it.
    precise float height = sqrt(precise_dot(b.xyz - a.xyz, b.xyz - a.xyz));
    precise vec3 axis = (b.xyz - a.xyz) / height;
    precise float slope = (b.w - a.w) / height;
    precise vec3 direction = ray_direction(image_point);
    precise float rise = precise_dot(direction, axis);
    precise vec3 across = direction - rise * axis;

    // Restart the ray where it passes nearest to the axis, and split that point's offset likewise.
    precise float reach = max(a.w, b.w);
    precise float start =
        a.z - precise_dot(ray_at(image_point, a.z) - a.xyz, across) / max(precise_dot(across, across), 1e-20);
    start = clamp(start, min(a.z, b.z) - reach, max(a.z, b.z) + reach);
    precise vec3 offset = ray_at(image_point, start) - a.xyz;
    precise float level = precise_dot(offset, axis);
    precise vec3 radial = offset - level * axis;

    // Find where the ray is inside the endless cone: A t^2 + 2 B t + C <= 0. The roots are taken in the form that does
    // not cancel.
    precise float radius = a.w + slope * level;
    precise float growth = slope * rise;
    precise float A = nonzero(precise_dot(across, across) - growth * growth, 1e-14);
    precise float B = precise_dot(radial, across) - radius * growth;
    precise float C = precise_dot(radial, radial) - radius * radius;
    precise float discriminant = B * B - A * C;
    precise float root = sqrt(max(discriminant, 0));
    precise float q = nonzero(-(B + (B < 0 ? -root : root)), 1e-30);
    precise vec2 roots = vec2(q / A, discriminant > 0 ? C / q : q / A);
    precise vec2 side = vec2(min(roots.x, roots.y), max(roots.x, roots.y));
    // A ray steeper than the cone stays inside from one root on.
    if (A < 0) side = growth > 0 ? vec2(side.y, 1e30) : vec2(-1e30, side.x);

    // Cut that interval to the slab between the planes of the two ends.
    precise vec2 ends = vec2(-level, height - level) / nonzero(rise, 1e-20);
    precise vec2 slab = vec2(min(ends.x, ends.y), max(ends.x, ends.y));
    precise vec2 t = vec2(max(side.x, slab.x), min(side.y, slab.y));
    precise vec2 z = start + t;
    precise float gap = A > 0 && discriminant < 0 ? 1.0 : t.x - t.y;
    return Intersection(z, gap);
}

#endif

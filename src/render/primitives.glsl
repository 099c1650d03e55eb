// Draws and their primitives, pulled from the geometry pool into view space.
#ifndef PRIMITIVES_GLSL
#define PRIMITIVES_GLSL

#include "render/common.glsl"

DrawData load_draw(uint index) {
    uint at = index * draw_quads;
    uvec4 a = QUAD(draws_slot, at + 5);
    uvec4 b = QUAD(draws_slot, at + 6);
    uvec4 c = QUAD(draws_slot, at + 7);
#define FLOATS(i) uintBitsToFloat(QUAD(draws_slot, at + i))
    return DrawData(FLOATS(0), FLOATS(1), FLOATS(2), FLOATS(3), FLOATS(4), SPREAD(a), SPREAD(b), SPREAD(c));
}

uint draw_of_cluster(uint cluster) { return WORD(clusters_slot, cluster); }
uint kind_of(DrawData draw) { return draw.flags & 3; }
bool flagged(DrawData draw, uint flag) { return (draw.flags & flag) != 0; }

// A primitive's place in its draw's sorted order.
uint slot_of(DrawData draw, uint id) { return id - draw.first_cluster * cluster_size; }

vec3 to_view(DrawData draw, vec3 p) {
    precise vec3 view = vec3(draw.view_x.x * p.x + draw.view_x.y * p.y + draw.view_x.z * p.z + draw.view_x.w,
                             draw.view_y.x * p.x + draw.view_y.y * p.y + draw.view_y.z * p.z + draw.view_y.w,
                             draw.view_z.x * p.x + draw.view_z.y * p.y + draw.view_z.z * p.z + draw.view_z.w);
    return view;
}

// A vertex in view space. w is its radius factor, or negative if it is not to be drawn.
vec4 load_vertex(DrawData draw, uint vertex) {
    vec4 stored = uintBitsToFloat(QUAD(geometry_slot, draw.positions + vertex));
    return vec4(to_view(draw, stored.xyz), stored.w);
}

// The radius of a draw's spheres and segments at view depth z, before their own factor.
float radius_at(DrawData draw, float z) {
    return uintBitsToFloat(draw.radius) * (flagged(draw, draw_pixel_radius) ? pixel_size(max(z, 0)) : 1.0);
}

// A triangle is a, b and c. A segment is a and b, and a sphere is a twice, with their radii as w.
struct Primitive {
    vec4 a;
    vec4 b;
    vec4 c;
    uvec3 vertices;
    uint number;  // In its part, before sorting.
    bool valid;
};

Primitive load_triangle(DrawData draw, uvec4 stored) {
    Primitive p = Primitive(load_vertex(draw, stored.x), load_vertex(draw, stored.y), load_vertex(draw, stored.z),
                            stored.xyz, stored.w, true);
    p.valid = min(p.a.w, min(p.b.w, p.c.w)) >= 0;
    return p;
}

Primitive load_sphere(DrawData draw, uvec4 stored) {
    vec3 center = to_view(draw, uintBitsToFloat(stored.xyz));
    float radius = stored.w != none ? radius_at(draw, center.z) : 0.0;
    if (HAS(with_radii) && draw.radii != none && stored.w != none) {
        radius *= uintBitsToFloat(WORD(geometry_slot, draw.radii + stored.w));
    }
    vec4 ball = vec4(center, radius);
    return Primitive(ball, ball, ball, stored.www, stored.w, radius > 0);
}

Primitive load_segment(DrawData draw, uvec4 stored) {
    vec4 a = load_vertex(draw, stored.x);
    vec4 b = load_vertex(draw, stored.y);
    bool valid = min(a.w, b.w) >= 0;
    if (flagged(draw, draw_pixel_radius) && perspective() && min(a.z, b.z) < 0 && max(a.z, b.z) > 0) {
        // A radius in pixels shrinks to nothing in the eye's plane, so the segment ends there.
        vec3 crossing = vec3(mix(a.xy, b.xy, a.z / (a.z - b.z)), 0);
        a.xyz = a.z < 0 ? crossing : a.xyz;
        b.xyz = b.z < 0 ? crossing : b.xyz;
    }
    a.w *= radius_at(draw, a.z);
    b.w *= radius_at(draw, b.z);
    return Primitive(a, b, b, stored.xyy, stored.w, valid && max(a.w, b.w) > 0 && a.xyz != b.xyz);
}

// `kinds` is a constant, with a bit for each kind that the draw may be.
Primitive load_primitive(DrawData draw, uint slot, uint kinds) {
    uvec4 stored = QUAD(geometry_slot, draw.primitives + slot);
    Primitive p = Primitive(vec4(0), vec4(0), vec4(0), uvec3(0), 0, false);
#define IS_KIND(draw, kinds, kind) (((kinds) >> kind & 1) != 0 && ((kinds) == 1u << kind || kind_of(draw) == kind))
    if (IS_KIND(draw, kinds, triangle_kind)) p = load_triangle(draw, stored);
    if (IS_KIND(draw, kinds, sphere_kind)) p = load_sphere(draw, stored);
    if (IS_KIND(draw, kinds, segment_kind)) p = load_segment(draw, stored);
    return p;
}

// The normal of a triangle's front, not of unit length. A mirror does not change which side that is.
vec3 front_of(DrawData draw, Primitive p) {
    vec3 normal = cross(p.b.xyz - p.a.xyz, p.c.xyz - p.a.xyz);
    return flagged(draw, draw_mirrored) ? -normal : normal;
}

bool shows_back(DrawData draw, Primitive p) {
    return dot(front_of(draw, p), perspective() ? p.a.xyz : vec3(0, 0, 1)) > 0;
}

bool is_culled(DrawData draw, Primitive p) { return flagged(draw, draw_culls_back) && shows_back(draw, p); }

// Avoids dividing by zero, and keeps the sign.
float nonzero(float x, float least) { return abs(x) >= least ? x : x < 0 ? -least : least; }

// The depths at which a ray enters and leaves a solid. It misses if `gap` is positive; the depths are then those of
// its nearest pass.
struct Crossings {
    vec2 z;
    float gap;
};

// Both of these first move along the ray to the solid, so that its size is not lost beside its distance.

Crossings cross_sphere(vec4 ball, vec2 lens) {
    vec3 direction = ray_direction(lens);
    vec3 offset = ray_at(lens, ball.z) - ball.xyz;
    float inverse = 1.0 / dot(direction, direction);
    float along = -dot(offset, direction) * inverse;
    vec3 nearest = offset + along * direction;
    float gap = dot(nearest, nearest) - ball.w * ball.w;
    float half_chord = sqrt(max(-gap, 0) * inverse);
    return Crossings(ball.z + (along + vec2(-half_chord, half_chord)), gap);
}

Crossings cross_segment(vec4 a, vec4 b, vec2 lens) {
    float height = distance(a.xyz, b.xyz);
    vec3 axis = (b.xyz - a.xyz) / height;
    float slope = (b.w - a.w) / height;
    vec3 direction = ray_direction(lens);
    float rise = dot(direction, axis);
    vec3 across = direction - rise * axis;

    float reach = max(a.w, b.w);
    float start = a.z - dot(ray_at(lens, a.z) - a.xyz, across) / max(dot(across, across), 1e-20);
    start = clamp(start, min(a.z, b.z) - reach, max(a.z, b.z) + reach);
    vec3 offset = ray_at(lens, start) - a.xyz;
    float level = dot(offset, axis);
    vec3 radial = offset - level * axis;

    // Inside the endless cone: A t^2 + 2 B t + C <= 0.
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

    vec2 ends = vec2(-level, height - level) / nonzero(rise, 1e-20);
    vec2 slab = vec2(min(ends.x, ends.y), max(ends.x, ends.y));
    vec2 t = vec2(max(side.x, slab.x), min(side.y, slab.y));
    return Crossings(start + t, A > 0 && discriminant < 0 ? 1.0 : t.x - t.y);
}

#endif

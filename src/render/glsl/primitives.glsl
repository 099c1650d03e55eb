// Draws and their primitives, pulled from the geometry pool into view space.
#ifndef PRIMITIVES_GLSL
#define PRIMITIVES_GLSL

#include "render/glsl/common.glsl"

DrawData load_draw(uint index) {
    uint at = index * draw_quads;
    uvec4 center = QUAD(draws_slot, at + 3);
    uvec4 half_size = QUAD(draws_slot, at + 4);
    uvec4 a = QUAD(draws_slot, at + 5);
    uvec4 b = QUAD(draws_slot, at + 6);
    uvec4 c = QUAD(draws_slot, at + 7);
#define FLOATS(i) uintBitsToFloat(QUAD(draws_slot, at + i))
    return DrawData(FLOATS(0), FLOATS(1), FLOATS(2), uintBitsToFloat(center.xyz), center.w,
                    uintBitsToFloat(half_size.xyz), half_size.w, SPREAD(a), SPREAD(b), SPREAD(c));
}

ClusterData load_cluster(DrawData draw, uint cluster) {
    uint at = draw.bounds + 2 * (cluster - draw.first_cluster);
    uvec4 center = QUAD(geometry_slot, at);
    uvec4 half_size = QUAD(geometry_slot, at + 1);
    return ClusterData(uintBitsToFloat(center.xyz), center.w, uintBitsToFloat(half_size.xyz), half_size.w);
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

// One of a draw's origins in view space. w is negative if it is too far away to draw.
vec4 load_origin(DrawData draw, uint number) { return uintBitsToFloat(QUAD(draws_slot, draw.first_origin + number)); }

// The draw, with a transform for offsets from another of its origins.
DrawData about_origin(DrawData draw, vec4 origin) {
    draw.view_x.w = origin.x;
    draw.view_y.w = origin.y;
    draw.view_z.w = origin.z;
    return draw;
}

uint origin_mask(DrawData draw) { return HAS(with_origins | with_cluster_origins) ? (1u << draw.origin_bits) - 1 : 0; }

// An offset from an origin, in view space. It keeps its w unless it is too far away to draw.
vec4 place_offset(DrawData draw, vec4 offset, uint origin_number) {
    if (!HAS(with_origins)) return vec4(to_view(draw, offset.xyz), offset.w);
    vec4 origin = load_origin(draw, origin_number);
    return vec4(to_view(about_origin(draw, origin), offset.xyz), origin.w < 0 ? origin.w : offset.w);
}

// The bits of a stored w that are not its origin's number.
uint own_bits(DrawData draw, uint w) {
    return HAS(with_origins | with_cluster_origins) ? w >> draw.origin_bits << draw.origin_bits : w;
}

// A vertex in view space. w is its radius factor, or negative if it is not to be drawn.
vec4 load_vertex(DrawData draw, uint vertex, out uint origin_number) {
    uvec4 stored = QUAD(geometry_slot, draw.positions + vertex);
    origin_number = stored.w & origin_mask(draw);
    return place_offset(draw, uintBitsToFloat(uvec4(stored.xyz, own_bits(draw, stored.w))), origin_number);
}

vec4 load_vertex(DrawData draw, uint vertex) {
    uint origin_number;
    return load_vertex(draw, vertex, origin_number);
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
    uvec3 origins;  // Of its vertices. Where they differ, one vertex may be a million times as far as the others.
};

bool spans_origins(Primitive p) { return HAS(with_origins) && p.origins != p.origins.yzx; }

Primitive load_triangle(DrawData draw, uvec4 stored) {
    uvec3 origins;
    vec4 a = load_vertex(draw, stored.x, origins.x);
    vec4 b = load_vertex(draw, stored.y, origins.y);
    vec4 c = load_vertex(draw, stored.z, origins.z);
    return Primitive(a, b, c, stored.xyz, stored.w, min(a.w, min(b.w, c.w)) >= 0, origins);
}

Primitive load_sphere(DrawData draw, uvec4 stored) {
    bool finite = stored.w != none;
    uint number = HAS(with_origins | with_cluster_origins) ? stored.w >> draw.origin_bits : stored.w;
    uint origin = finite ? stored.w & origin_mask(draw) : 0;
    vec4 center = place_offset(draw, vec4(uintBitsToFloat(stored.xyz), 1), origin);
    float radius = finite ? center.w * radius_at(draw, center.z) : 0.0;
    if (HAS(with_radii) && draw.radii != none && finite) {
        radius *= uintBitsToFloat(WORD(geometry_slot, draw.radii + number));
    }
    vec4 ball = vec4(center.xyz, radius);
    return Primitive(ball, ball, ball, uvec3(number), number, radius > 0, uvec3(origin));
}

Primitive load_segment(DrawData draw, uvec4 stored) {
    uvec2 origins;
    vec4 a = load_vertex(draw, stored.x, origins.x);
    vec4 b = load_vertex(draw, stored.y, origins.y);
    bool valid = min(a.w, b.w) >= 0;
    // Rays are met from its first end, so that must be the one that is known better.
    if (HAS(with_origins) && origins.x != origins.y && dot(b.xyz, b.xyz) < dot(a.xyz, a.xyz)) {
        vec4 nearer = b;
        b = a;
        a = nearer;
        stored.xy = stored.yx;
    }
    if (flagged(draw, draw_pixel_radius) && perspective() && min(a.z, b.z) < 0 && max(a.z, b.z) > 0) {
        // A radius in pixels shrinks to nothing in the eye's plane, so the segment ends there.
        vec3 crossing = vec3(mix(a.xy, b.xy, a.z / (a.z - b.z)), 0);
        a.xyz = a.z < 0 ? crossing : a.xyz;
        b.xyz = b.z < 0 ? crossing : b.xyz;
    }
    a.w *= radius_at(draw, a.z);
    b.w *= radius_at(draw, b.z);
    return Primitive(a, b, b, stored.xyy, stored.w, valid && max(a.w, b.w) > 0 && a.xyz != b.xyz, origins.xyy);
}

// `kinds` is a constant, with a bit for each kind that the draw may be.
Primitive load_primitive(DrawData draw, uint slot, uint kinds) {
    uvec4 stored = QUAD(geometry_slot, draw.primitives + slot);
    Primitive p = Primitive(vec4(0), vec4(0), vec4(0), uvec3(0), 0, false, uvec3(0));
#define IS_KIND(draw, kinds, kind) (((kinds) >> kind & 1) != 0 && ((kinds) == 1u << kind || kind_of(draw) == kind))
    if (IS_KIND(draw, kinds, triangle_kind)) p = load_triangle(draw, stored);
    if (IS_KIND(draw, kinds, sphere_kind)) p = load_sphere(draw, stored);
    if (IS_KIND(draw, kinds, segment_kind)) p = load_segment(draw, stored);
    return p;
}

vec3 nearest_corner(vec3 a, vec3 b, vec3 c) {
    vec3 nearer = dot(b, b) < dot(a, a) ? b : a;
    return dot(c, c) < dot(nearer, nearer) ? c : nearer;
}

// The normal of a triangle's front, not of unit length. A mirror does not change which side that is.
vec3 front_of(DrawData draw, Primitive p) {
    // The two long sides of a needle that reaches to an outlier round to the same vector, so it takes the short one.
    vec3 other_side = p.c.xyz - (HAS(with_origins) && p.origins.x != p.origins.z ? p.b.xyz : p.a.xyz);
    vec3 normal = cross(p.b.xyz - p.a.xyz, other_side);
    return flagged(draw, draw_mirrored) ? -normal : normal;
}

bool shows_back(DrawData draw, Primitive p) {
    vec3 corner = spans_origins(p) ? nearest_corner(p.a.xyz, p.b.xyz, p.c.xyz) : p.a.xyz;
    return dot(front_of(draw, p), perspective() ? corner : vec3(0, 0, 1)) > 0;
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

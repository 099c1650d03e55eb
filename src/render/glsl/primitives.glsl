// Loads draws, clusters and primitives from their buffers, and moves them to view space. Positions are stored as
// float32 offsets from an origin, and the CPU has moved each origin to view space in float64.
#ifndef PRIMITIVES_GLSL
#define PRIMITIVES_GLSL

#include "render/glsl/camera.glsl"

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
uint kind_of(DrawData draw) { return draw.flags & (max_kinds - 1); }
bool flagged(DrawData draw, uint flag) { return (draw.flags & flag) != 0; }

// The place of the primitive with some id in its draw's sorted order.
uint sorted_index(DrawData draw, uint id) { return id - draw.first_cluster * cluster_size; }

// From an offset to view space. Every shader gets the same bits, so that a shared vertex opens no crack.
vec3 to_view(DrawData draw, vec3 p) {
    precise vec3 view = vec3(draw.view_x.x * p.x + draw.view_x.y * p.y + draw.view_x.z * p.z + draw.view_x.w,
                             draw.view_y.x * p.x + draw.view_y.y * p.y + draw.view_y.z * p.z + draw.view_y.w,
                             draw.view_z.x * p.x + draw.view_z.y * p.y + draw.view_z.z * p.z + draw.view_z.w);
    return view;
}

// One of a draw's origins in view space. w is negative if it is too far away to draw.
vec4 load_origin(DrawData draw, uint number) { return uintBitsToFloat(QUAD(draws_slot, draw.first_origin + number)); }

// The draw, with a transform for offsets from another of its origins.
DrawData use_origin(DrawData draw, vec4 origin) {
    draw.view_x.w = origin.x;
    draw.view_y.w = origin.y;
    draw.view_z.w = origin.z;
    return draw;
}

// The low bits of a stored w that hold the number of its origin.
uint origin_mask(DrawData draw) { return HAS(with_origins | with_cluster_origins) ? (1u << draw.origin_bits) - 1 : 0; }

// An offset from a numbered origin, in view space. Its w is kept, or made negative if the origin is too far away to
// draw.
vec4 place_offset(DrawData draw, vec4 offset, uint origin_number) {
    if (!HAS(with_origins)) return vec4(to_view(draw, offset.xyz), offset.w);
    vec4 origin = load_origin(draw, origin_number);
    return vec4(to_view(use_origin(draw, origin), offset.xyz), origin.w < 0 ? origin.w : offset.w);
}

// A stored w with those bits cleared.
uint without_origin_bits(DrawData draw, uint w) {
    return HAS(with_origins | with_cluster_origins) ? w >> draw.origin_bits << draw.origin_bits : w;
}

// A vertex in view space. w is its radius factor, or negative if it is not to be drawn.
vec4 load_vertex(DrawData draw, uint vertex, out uint origin_number) {
    uvec4 stored = QUAD(geometry_slot, draw.positions + vertex);
    origin_number = stored.w & origin_mask(draw);
    return place_offset(draw, uintBitsToFloat(uvec4(stored.xyz, without_origin_bits(draw, stored.w))), origin_number);
}

vec4 load_vertex(DrawData draw, uint vertex) {
    uint origin_number;
    return load_vertex(draw, vertex, origin_number);
}

// The radius of a draw's spheres and segments at view depth z, before their own factor.
float radius_at(DrawData draw, float z) {
    precise float radius =
        uintBitsToFloat(draw.radius) * (flagged(draw, draw_pixel_radius) ? pixel_size(max(z, 0)) : 1.0);
    return radius;
}

// A primitive in view space. A triangle has the corners a, b and c. A segment runs from a to b, and a sphere has a
// three times; their w is a radius.
struct Primitive {
    vec4 a;
    vec4 b;
    vec4 c;
    uvec3 vertices;
    uint number;    // Its index in its part, before sorting.
    bool valid;     // If not, it is not drawn: a position is not finite, or it has no size.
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
    precise float radius = finite ? center.w * radius_at(draw, center.z) : 0.0;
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
    // Rays are intersected relative to the first end, so make that the nearer one, which is known more precisely.
    if (HAS(with_origins) && origins.x != origins.y && dot(b.xyz, b.xyz) < dot(a.xyz, a.xyz)) {
        vec4 nearer = b;
        b = a;
        a = nearer;
        stored.xy = stored.yx;
    }
    if (flagged(draw, draw_pixel_radius) && perspective() && min(a.z, b.z) < 0 && max(a.z, b.z) > 0) {
        // A radius in pixels shrinks to nothing in the eye's plane, so the segment ends there.
        precise vec3 crossing = vec3(a.xy + (b.xy - a.xy) * (a.z / (a.z - b.z)), 0);
        a.xyz = a.z < 0 ? crossing : a.xyz;
        b.xyz = b.z < 0 ? crossing : b.xyz;
    }
    precise vec2 radii = vec2(a.w * radius_at(draw, a.z), b.w * radius_at(draw, b.z));
    a.w = radii.x;
    b.w = radii.y;
    return Primitive(a, b, b, stored.xyy, stored.w, valid && max(a.w, b.w) > 0 && a.xyz != b.xyz, origins.xyy);
}

// Loads the primitive at a place in a draw's sorted order. `kinds` is a constant with a bit for each kind that the draw
// may be, so that no code is compiled for the others.
Primitive load_primitive(DrawData draw, uint index, uint kinds) {
    uvec4 stored = QUAD(geometry_slot, draw.primitives + index);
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
vec3 front_normal(DrawData draw, Primitive p) {
    // The two long sides of a thin triangle that reaches to a far outlier round to the same vector, so use its short
    // side.
    vec3 other_side = p.c.xyz - (HAS(with_origins) && p.origins.x != p.origins.z ? p.b.xyz : p.a.xyz);
    vec3 normal = cross(p.b.xyz - p.a.xyz, other_side);
    return flagged(draw, draw_mirrored) ? -normal : normal;
}

bool shows_back(DrawData draw, Primitive p) {
    vec3 corner = spans_origins(p) ? nearest_corner(p.a.xyz, p.b.xyz, p.c.xyz) : p.a.xyz;
    return dot(front_normal(draw, p), perspective() ? corner : vec3(0, 0, 1)) > 0;
}

bool is_back_face_culled(DrawData draw, Primitive p) { return flagged(draw, draw_culls_back) && shows_back(draw, p); }

// Avoids dividing by zero, and keeps the sign.
float nonzero(float x, float least) { return abs(x) >= least ? x : x < 0 ? -least : least; }

#endif

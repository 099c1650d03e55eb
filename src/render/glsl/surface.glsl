// From a visibility sample back to the surface there, and to the user's elements around it.
#ifndef SURFACE_GLSL
#define SURFACE_GLSL

#include "render/glsl/primitives.glsl"

MaterialData load_material(uint index) {
    uint at = index * material_quads;
    uvec4 a = QUAD(materials_slot, at + 1);
    uvec4 b = QUAD(materials_slot, at + 2);
    uvec4 c = QUAD(materials_slot, at + 3);
    uvec4 d = QUAD(materials_slot, at + 4);
    uvec4 e = QUAD(materials_slot, at + 5);
    uvec4 f = QUAD(materials_slot, at + 6);
    uvec4 g = QUAD(materials_slot, at + 7);
    uvec4 h = QUAD(materials_slot, at + 8);
    uvec4 i = QUAD(materials_slot, at + 9);
    return MaterialData(uintBitsToFloat(QUAD(materials_slot, at)), SPREAD(a), SPREAD(b), SPREAD(c), SPREAD(d),
                        SPREAD(e), SPREAD(f), SPREAD(g), SPREAD(h), SPREAD(i));
}

uint data_word(uint table, uint i) { return WORD(data_slot, table + i); }
float data_float(uint table, uint i) { return uintBitsToFloat(data_word(table, i)); }
vec2 uv_at(uint table, uint row) { return uintBitsToFloat(PAIR(data_slot, table / 2 + row)); }

struct Surface {
    uint draw_index;
    DrawData draw;
    MaterialData material;
    Primitive primitive;
    vec2 pixel;
    vec3 position;
    vec3 normal;  // Geometric, of unit length, on the side that is seen.
    bool back;
};

const uint scene_kinds = FEATURES & (with_triangles | with_spheres | with_segments);

bool is_triangle(Surface s) { return IS_KIND(s.draw, scene_kinds, triangle_kind); }
bool is_sphere(Surface s) { return IS_KIND(s.draw, scene_kinds, sphere_kind); }
bool is_segment(Surface s) { return IS_KIND(s.draw, scene_kinds, segment_kind); }

// Scales first, since the square of a small triangle's normal is too small for a float.
vec3 unit(vec3 v) {
    float largest = max(abs(v.x), max(abs(v.y), abs(v.z)));
    return largest > 0 ? normalize(v * (1 / largest)) : vec3(0, 0, -1);
}

// The normal of whichever lies nearer to the surface point: an end or the side.
vec3 segment_normal(Surface s) {
    vec4 a = s.primitive.a;
    vec4 b = s.primitive.b;
    vec3 along = b.xyz - a.xyz;
    float squared = max(dot(along, along), 1e-36);
    float share = dot(s.position - a.xyz, along) / squared;
    vec3 radial = s.position - a.xyz - share * along;
    float radius = length(radial);
    float to_end = min(share, 1 - share);
    float to_side = mix(a.w, b.w, share) - radius;
    if (to_side > 0 && to_end * abs(to_end) * squared < to_side * to_side) return share < 0.5 ? -along : along;
    return radial - along * ((b.w - a.w) * radius / squared);
}

DrawData first_draw = load_draw(0);
DrawData last_draw = HAS(with_two_draws) ? load_draw(draw_of_cluster(frame.first_cluster.w - 1)) : first_draw;
MaterialData first_material = load_material(first_draw.material);
MaterialData last_material = load_material(last_draw.material);

Surface surface_at(ivec2 pixel, uvec2 found) {
    Surface s;
    if (HAS(with_two_draws)) {
        bool second = found.x / cluster_size * cluster_size >= first_draw.count;
        s.draw_index = second ? 1 : 0;
        s.draw = second ? last_draw : first_draw;
        s.material = second ? last_material : first_material;
    } else {
        s.draw_index = draw_of_cluster(found.x / cluster_size);
        s.draw = load_draw(s.draw_index);
        s.material = load_material(s.draw.material);
    }
    s.primitive = load_primitive(s.draw, slot_of(s.draw, found.x), scene_kinds);
    s.pixel = vec2(pixel) + 0.5;
    vec2 lens = to_lens(s.pixel);
    s.position = ray_at(lens, z_of(uintBitsToFloat(found.y)));

    vec3 outward = s.position - s.primitive.a.xyz;
    if (is_triangle(s)) outward = front_of(s.draw, s.primitive);
    if (is_segment(s)) outward = segment_normal(s);
    outward = unit(outward);
    s.back = dot(outward, ray_direction(lens)) > 0;
    s.normal = s.back ? -outward : outward;
    return s;
}

// The weights of the primitive's vertices where the ray of a pixel position meets its plane or passes its axis.
// At the neighbouring pixels they give derivatives.
vec3 weights_at(Surface s, vec2 pixel) {
    vec2 lens = to_lens(pixel);
    vec3 offset = ray_at(lens, s.position.z) - s.primitive.a.xyz;
    vec3 u = s.primitive.b.xyz - s.primitive.a.xyz;
    vec3 v = s.primitive.c.xyz - s.primitive.a.xyz;
    vec2 weights = vec2(0);
    if (is_triangle(s)) {
        vec3 direction = ray_direction(lens);
        weights = vec2(dot(cross(offset, v), direction), dot(cross(u, offset), direction)) /
                  nonzero(dot(cross(u, v), direction), 1e-36);
    }
    if (is_segment(s)) weights.x = dot(offset, u) / dot(u, u);
    return vec3(1 - weights.x - weights.y, weights);
}

// Their steps to the next pixel in x and in y.
mat2x3 weight_changes(Surface s) {
    vec3 here = weights_at(s, s.pixel);
    return mat2x3(weights_at(s, s.pixel + vec2(1, 0)) - here, weights_at(s, s.pixel + vec2(0, 1)) - here);
}

// The weights at the surface itself, which snapping may have put just outside its primitive.
vec3 own_weights(Surface s) {
    vec3 weights = max(weights_at(s, s.pixel), 0);
    return weights / (weights.x + weights.y + weights.z);
}

uint element_of(Surface s) {
    return s.material.elements != none ? data_word(s.material.elements, s.primitive.number) : s.primitive.number;
}

uvec3 corners_of(Surface s) {
    uvec3 corners = 3 * s.primitive.number + uvec3(0, 1, 2);
    uint table = s.material.corners;
    if (table == none) return corners;
    return uvec3(data_word(table, corners.x), data_word(table, corners.y), data_word(table, corners.z));
}

// The corner and the halfedge of a face that are nearest on screen, and how far they are in pixels.
struct Rim {
    uint corner;
    uint vertex;
    float corner_distance;
    uint halfedge;
    float halfedge_distance;
};

void consider(inout Rim rim, vec2 pixel, uint corner, uint vertex, vec3 from, vec3 to) {
    float least = perspective() ? 1e-6 * max(from.z, to.z) : -1e30;
    if (max(from.z, to.z) <= least) return;
    vec2 a = to_pixel(from.z < least ? mix(from, to, (least - from.z) / (to.z - from.z)) : from) - pixel;
    vec2 b = to_pixel(to.z < least ? mix(to, from, (least - to.z) / (from.z - to.z)) : to) - pixel;
    if (from.z >= least && length(a) < rim.corner_distance) {
        rim = Rim(corner, vertex, length(a), rim.halfedge, rim.halfedge_distance);
    }
    // Measure from the nearer end: the other may be very far off the screen.
    vec2 near_end = dot(a, a) < dot(b, b) ? a : b;
    vec2 along = dot(a, a) < dot(b, b) ? b - a : a - b;
    float gap = length(near_end + along * clamp(-dot(near_end, along) / max(dot(along, along), 1e-30), 0, 1));
    if (gap < rim.halfedge_distance) rim = Rim(rim.corner, rim.vertex, rim.corner_distance, corner, gap);
}

// Faces with more corners than this are searched only near the triangle's own, which bounds a pixel's work.
const uint max_rim = 64;

void walk_rim(inout Rim rim, Surface s, uvec2 face, uint corner, uint steps) {
    uint vertex = data_word(s.material.corner_vertices, corner);
    vec3 from = load_vertex(s.draw, vertex).xyz;
    do {
        uint next = corner + 1 == face.y ? face.x : corner + 1;
        uint next_vertex = data_word(s.material.corner_vertices, next);
        vec3 to = load_vertex(s.draw, next_vertex).xyz;
        consider(rim, s.pixel, corner, vertex, from, to);
        corner = next;
        vertex = next_vertex;
        from = to;
    } while (--steps > 0);
}

Rim rim_of(Surface s) {
    Primitive p = s.primitive;
    uvec3 corners = corners_of(s);
    Rim rim = Rim(corners.x, p.vertices.x, 1e30, corners.x, 1e30);
    if (s.material.corners == none) {
        consider(rim, s.pixel, corners.x, p.vertices.x, p.a.xyz, p.b.xyz);
        consider(rim, s.pixel, corners.y, p.vertices.y, p.b.xyz, p.c.xyz);
        consider(rim, s.pixel, corners.z, p.vertices.z, p.c.xyz, p.a.xyz);
    } else if (HAS(with_polygons)) {
        uint index = data_word(s.material.faces, p.number);
        uvec2 face = uvec2(data_word(s.material.face_offsets, index), data_word(s.material.face_offsets, index + 1));
        uint size = face.y - face.x;
        uint walks = size > max_rim ? 3 : 1;
        do {
            uint own = walks == 1 ? corners.x : walks == 2 ? corners.y : corners.z;
            uint start = own - face.x >= max_rim / 8 ? own - max_rim / 8 : own + size - max_rim / 8;
            walk_rim(rim, s, face, size > max_rim ? start : face.x, size > max_rim ? max_rim / 4 : size);
        } while (--walks > 0);
    }
    return rim;
}

#endif

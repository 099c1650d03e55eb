// Rebuilds the surface at a pixel from its sample of the visibility buffer: the draw, the primitive, the position and
// the normal. From those follow the vertices' weights, and the user's element and corners there.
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

// Item `i` of a table that starts at some word of the data pool.
uint data_word(uint table, uint i) { return WORD(data_slot, table + i); }
float data_float(uint table, uint i) { return uintBitsToFloat(data_word(table, i)); }
vec2 uv_at(uint table, uint row) { return uintBitsToFloat(PAIR(data_slot, table / 2 + row)); }

// What is seen at one pixel, in view space.
struct Surface {
    uint draw_index;
    DrawData draw;
    MaterialData material;
    Primitive primitive;
    vec2 pixel;  // Its centre.
    vec3 position;
    vec3 normal;  // Geometric, of unit length, on the side that is seen.
    bool back;    // Whether that side is a triangle's back, or the inside of a sphere or segment.
};

const uint scene_kinds = FEATURES & with_any_kind;

bool is_triangle(Surface s) { return IS_KIND(s.draw, scene_kinds, triangle_kind); }
bool is_sphere(Surface s) { return IS_KIND(s.draw, scene_kinds, sphere_kind); }
bool is_segment(Surface s) { return IS_KIND(s.draw, scene_kinds, segment_kind); }

// It scales first, since the square of a small triangle's normal is too small for a float.
vec3 safe_normalize(vec3 v) {
    float largest = max(abs(v.x), max(abs(v.y), abs(v.z)));
    return largest > 0 ? normalize(v * (1 / largest)) : vec3(0, 0, -1);
}

// The outward normal, not of unit length, of whichever lies nearer to the surface's position: a flat end or the side.
vec3 segment_normal(Surface s) {
    vec4 a = s.primitive.a;
    vec4 b = s.primitive.b;
    vec3 along = b.xyz - a.xyz;
    float squared = max(dot(along, along), 1e-36);
    float t = dot(s.position - a.xyz, along) / squared;
    vec3 radial = s.position - a.xyz - t * along;
    float radius = length(radial);
    float to_end = min(t, 1 - t);
    float to_side = mix(a.w, b.w, t) - radius;
    if (to_side > 0 && to_end * abs(to_end) * squared < to_side * to_side) return t < 0.5 ? -along : along;
    return radial - along * ((b.w - a.w) * radius / squared);
}

// For `with_preloaded_draws`. Without it nothing reads these, and they are compiled away.
DrawData first_draw = load_draw(0);
DrawData last_draw = HAS(with_preloaded_draws) ? load_draw(draw_of_cluster(frame.cluster_count - 1)) : first_draw;
MaterialData first_material = load_material(first_draw.material);
MaterialData last_material = load_material(last_draw.material);

Surface surface_at(ivec2 pixel, uvec2 found) {
    // Load the draw and the primitive that the id belongs to.
    Surface s;
    if (HAS(with_preloaded_draws)) {
        bool second = found.x / cluster_size * cluster_size >= first_draw.count;
        s.draw_index = second ? 1 : 0;
        s.draw = second ? last_draw : first_draw;
        s.material = second ? last_material : first_material;
    } else {
        s.draw_index = draw_of_cluster(found.x / cluster_size);
        s.draw = load_draw(s.draw_index);
        s.material = load_material(s.draw.material);
    }
    s.primitive = load_primitive(s.draw, sorted_index(s.draw, found.x), scene_kinds);

    // The position lies on the pixel's ray, at the sample's depth.
    s.pixel = vec2(pixel) + 0.5;
    vec2 image_point = to_image_plane(s.pixel);
    s.position = ray_at(image_point, z_of(uintBitsToFloat(found.y)));

    // Find the outward normal, starting with a sphere's, and turn it toward the eye.
    vec3 outward = s.position - s.primitive.a.xyz;
    if (is_triangle(s)) outward = front_normal(s.draw, s.primitive);
    if (is_segment(s)) outward = segment_normal(s);
    outward = safe_normalize(outward);
    s.back = dot(outward, ray_direction(image_point)) > 0;
    s.normal = s.back ? -outward : outward;
    return s;
}

// The barycentric weights of the primitive's vertices where the ray of a pixel position meets its plane or passes its
// axis. They may lie outside the primitive.
vec3 weights_at(Surface s, vec2 pixel) {
    vec2 image_point = to_image_plane(pixel);
    vec3 offset = ray_at(image_point, s.position.z) - s.primitive.a.xyz;
    vec3 u = s.primitive.b.xyz - s.primitive.a.xyz;
    vec3 v = s.primitive.c.xyz - s.primitive.a.xyz;
    vec2 weights = vec2(0);
    if (is_triangle(s)) {
        vec3 direction = ray_direction(image_point);
        weights = vec2(dot(cross(offset, v), direction), dot(cross(u, offset), direction)) /
                  nonzero(dot(cross(u, v), direction), 1e-36);
    }
    if (is_segment(s)) weights.x = dot(offset, u) / dot(u, u);
    return vec3(1 - weights.x - weights.y, weights);
}

// How the weights change from the surface's pixel to the next in x and in y.
mat2x3 weight_derivatives(Surface s) {
    vec3 here = weights_at(s, s.pixel);
    return mat2x3(weights_at(s, s.pixel + vec2(1, 0)) - here, weights_at(s, s.pixel + vec2(0, 1)) - here);
}

// The weights at the surface itself. They are clamped, as snapping may have put it just outside its primitive.
vec3 surface_weights(Surface s) {
    vec3 weights = max(weights_at(s, s.pixel), 0);
    return weights / (weights.x + weights.y + weights.z);
}

// The user's element that the primitive stands for, such as the face that a triangle is part of.
uint element_of(Surface s) {
    return s.material.elements != none ? data_word(s.material.elements, s.primitive.number) : s.primitive.number;
}

// The mesh's corners at a triangle's three vertices.
uvec3 corners_of(Surface s) {
    uvec3 corners = 3 * s.primitive.number + uvec3(0, 1, 2);
    uint table = s.material.corners;
    if (table == none) return corners;
    return uvec3(data_word(table, corners.x), data_word(table, corners.y), data_word(table, corners.z));
}

#endif

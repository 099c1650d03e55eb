// The hardware rasteriser's vertex stage. It pulls triangles, and covers each sphere or segment with a quad.
#version 460
#include "render/glsl/common.glsl"
#include "render/cull/work.glsl"
#include "render/glsl/primitives.glsl"
#include "render/raster/rules.glsl"

layout(location = 0) flat out vec4 shape_a;
layout(location = 1) flat out vec4 shape_b;
layout(location = 2) flat out uvec3 identity;  // The id, the planes that cut it, and its optical depth.

vec2 window_size = vec2(frame.window.zw);
vec2 window_middle = vec2(frame.window.xy) + 0.5 * window_size;

// The viewport reaches past the window, so that an edge shared with a small triangle is never clipped and moved.
// The fragment stage works out depth and clips by it.
vec4 to_clip(vec2 pixel_times_w, float w) {
    vec2 in_viewport = pixel_times_w + (frame.guard - vec2(frame.window.xy)) * w;
    return vec4(in_viewport * (2.0 / (window_size + 2 * frame.guard)) - w, 0.5 * w, w);
}

vec4 triangle_corner(vec3 view) {
    vec2 pixel = to_pixel(view);
    bool in_viewport = all(lessThan(abs(pixel - window_middle), 0.5 * window_size + frame.guard));
    float w = spread_at(view.z);
    if (w > nearest_z && in_viewport) return to_clip(snapped(pixel), 1) * w;
    return to_clip(view.xy * frame.lens.xy + lens_center * w, w);
}

// Cuts off the end `a` of a segment where its spheres are wholly behind the eye or too near it to have an outline.
// Returns false if what is cut off could be seen.
bool trim(inout vec4 a, vec4 b) {
    if (bounded(a)) return true;
    float radius = max(a.w, b.w);
    float z = 2 * radius + 2 * nearest_z;
    if (b.z <= z) return false;
    vec4 cut = mix(a, b, (z - a.z) / (b.z - a.z));
    // The rest lies nearer than z + radius, where the view is only so wide.
    vec2 widest = max(abs(to_lens(vec2(0))), abs(to_lens(frame.size))) * (z + radius) + radius;
    vec2 other = mix(a.xy, b.xy, max((-radius - a.z) / (b.z - a.z), 0));
    a = cut;
    return any(greaterThan(min(cut.xy, other), widest)) || any(lessThan(max(cut.xy, other), -widest));
}

// A corner, each of x and y being -1 or 1, of a rectangle along the segment that holds the outlines of both its ends.
vec4 proxy_corner(vec4 a, vec4 b, vec2 corner) {
    vec2 whole_window = window_middle + corner * (0.5 * window_size + 0.25);
    if (!trim(a, b) || !trim(b, a)) return to_clip(whole_window, 1);
    vec4 from = outline_of(a);
    vec4 to = outline_of(b);
    vec2 start = 0.5 * (from.xy + from.zw);
    vec2 end = 0.5 * (to.xy + to.zw);
    vec2 along = distance(start, end) > 0.01 ? normalize(end - start) : vec2(1, 0);
    vec2 across = vec2(-along.y, along.x);
    vec2 half_size = 0.5 * max(from.zw - from.xy, to.zw - to.xy) + 0.25;
    vec2 reach = corner * vec2(dot(abs(along), half_size), dot(abs(across), half_size));
    return to_clip((corner.x < 0 ? start : end) + reach.x * along + reach.y * across, 1);
}

uint own_id(uint i) {
    uvec4 counters = QUAD(work_slot, VARIANT * work_words / 4);
    if (i >= counters.z) return none;
    if (counters.w == from_list) return WORD(work_slot, large_list(VARIANT) + i);
    uint cluster = cluster_of(WORD(work_slot, visible_list(VARIANT) + i / cluster_size));
    if (cluster == none) return none;
    uint id = cluster * cluster_size + i % cluster_size;
    // Drawing a small primitive again changes no nearest sample, but it would add to a sum.
    if (HAS(with_optical_depth) && counters.w == from_overflow) {
        uint word = large_bits() + (id >> 5);
        if ((WORD(work_slot, word) >> (id & 31) & 1) == 0) return none;
    }
    return id;
}

void main() {
    uint vertices = VARIANT == triangle_kind ? 3 : 6;
    uint corner = gl_VertexIndex % vertices;
    uint id = own_id(gl_InstanceIndex * cluster_size + gl_VertexIndex / vertices);
    gl_Position = vec4(2, 2, 0, 1);
    shape_a = vec4(0);
    shape_b = vec4(0);
    identity = uvec3(0);
    if (id == none) return;
    DrawData draw = load_draw(draw_of_cluster(id / cluster_size));
    if (slot_of(draw, id) >= draw.count) return;
    Primitive p = load_primitive(draw, slot_of(draw, id), 1u << VARIANT);
    if (!p.valid || outside_clip(p)) return;

    identity = uvec3(id, draw.planes, draw.optical_depth);
    if (VARIANT == triangle_kind) {
        if (is_culled(draw, p)) return;
        Slope slope = slope_of(p);
        shape_a.xyz = slope.plane;
        shape_b.xy = slope.range;
        gl_Position = triangle_corner(corner == 0 ? p.a.xyz : corner == 1 ? p.b.xyz : p.c.xyz);
    } else {
        shape_a = p.a;
        shape_b = p.b;
        // The corners 0, 1, 2 and 1, 2, 3 of the quad.
        corner = corner < 3 ? corner : corner - 2;
        gl_Position = proxy_corner(p.a, p.b, 2 * vec2(corner & 1, corner >> 1) - 1);
    }
}

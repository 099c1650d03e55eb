// The hardware rasteriser's vertex stage. It has no vertex buffer, but fetches each primitive from the lists that
// culling and the compute rasteriser made. A triangle is drawn as itself. A sphere or a segment is covered with a quad,
// an impostor, in which the fragment stage casts rays at it.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/cull/work.glsl"
#include "render/raster/params.hpp"
#include "render/raster/rules.glsl"

// A triangle's `DepthPlane`, or a solid's two ends with their radii.
layout(location = 0) flat out vec4 shape_a;
layout(location = 1) flat out vec4 shape_b;
layout(location = 2) flat out uvec3 identity;  // The id, the slice planes that cut it, and its optical depth.

vec2 window_size = vec2(frame.window.zw);
vec2 window_middle = vec2(frame.window.xy) + 0.5 * window_size;

// From a homogeneous pixel position to clip space. The viewport is the window plus a guard band, so that an edge shared
// with a small triangle is never clipped and moved. The z is set afterwards, from `nearest_depth`.
vec4 to_clip(vec2 pixel_times_w, float w) {
    vec2 in_viewport = pixel_times_w + (frame.guard - vec2(frame.window.xy)) * w;
    return vec4(in_viewport * (2.0 / (window_size + 2 * frame.guard)) - w, 0, w);
}

// A corner in the viewport is snapped here, as the compute rasteriser snaps it. Any other is left for the hardware to
// clip.
vec4 triangle_corner(vec3 view) {
    vec2 pixel = to_pixel(view);
    bool in_viewport = all(lessThan(abs(pixel - window_middle), 0.5 * window_size + frame.guard));
    float w = clip_w(view.z);
    if (w > nearest_z && in_viewport) return to_clip(snapped(pixel), 1) * w;
    // Some drivers find the depth's slope by dividing by w before they clip.
    return to_clip(view.xy * frame.focal + principal_point * w, nonzero(w, 0.5 * nearest_z));
}

// Cuts off the end `a` of a segment where it is behind the eye, or so near that its projection has no bounds. Returns
// true if the piece that it cut off is out of sight, so that a quad around the rest covers all that shows.
bool trim(inout vec4 a, vec4 b) {
    if (in_front_of_eye(a)) return true;
    float radius = max(a.w, b.w);
    float z = 2 * radius + 2 * nearest_z;
    if (b.z <= z) return false;
    vec4 cut = mix(a, b, (z - a.z) / (b.z - a.z));
    // The piece runs from `cut` to `other`, which is behind the eye. It lies nearer than z + radius, where the view is
    // only so wide, and is out of sight if both its ends are beyond one side of that.
    vec2 widest = max(abs(to_image_plane(vec2(0))), abs(to_image_plane(frame.size))) * (z + radius) + radius;
    vec2 other = mix(a.xy, b.xy, max((-radius - a.z) / (b.z - a.z), 0));
    a = cut;
    return any(greaterThan(min(cut.xy, other), widest)) || any(lessThan(max(cut.xy, other), -widest));
}

// A corner of a solid's quad: a rectangle along the segment that holds the projections of both its ends, or the whole
// window if they have no bounds. Each component of `corner` is -1 or 1.
vec4 impostor_corner(vec4 a, vec4 b, vec2 corner) {
    vec2 whole_window = window_middle + corner * (0.5 * window_size + 0.25);
    if (!trim(a, b) || !trim(b, a)) return to_clip(whole_window, 1);
    vec4 from = screen_bounds(a);
    vec4 to = screen_bounds(b);
    vec2 start = 0.5 * (from.xy + from.zw);
    vec2 end = 0.5 * (to.xy + to.zw);
    vec2 along = distance(start, end) > 0.01 ? normalize(end - start) : vec2(1, 0);
    vec2 across = vec2(-along.y, along.x);
    vec2 half_size = 0.5 * max(from.zw - from.xy, to.zw - to.xy) + 0.25;
    vec2 reach = corner * vec2(dot(abs(along), half_size), dot(abs(across), half_size));
    return to_clip((corner.x < 0 ? start : end) + reach.x * along + reach.y * across, 1);
}

// A depth that none of a primitive's samples is nearer than. The hardware gets it as the depth of all its fragments, so
// that an early depth test can drop those that are hidden. The fragment stage finds the true depth, and clips by it.
float nearest_depth(Primitive p) {
    vec3 z = vec3(p.a.z, p.b.z, p.c.z);
    float radius = KIND == triangle_kind ? 0.0 : 1.01 * max(p.a.w, p.b.w);
    float least = min(z.x, min(z.y, z.z)) - radius;
    float most = max(z.x, max(z.y, z.z)) + radius;
    // The margin covers the rounding of interpolation and clipping, unless the primitive spans a vast range of z.
    return least > 0.001 * most && least > nearest_z ? min(1.01 * depth_of(least), 1) : 1.0;
}

// The id of the i-th primitive of this draw call, or `none` if there is nothing to draw.
uint primitive_id(uint i) {
    uvec4 counters = QUAD(work_slot, KIND * work_words / 4);
    WorkData work = WorkData(SPREAD(counters), uvec4(0), uvec4(0));
    if (i >= work.drawn) return none;
    if (work.source == from_list) return WORD(work_slot, large_list(KIND) + i);
    uint cluster = cluster_of(WORD(work_slot, visible_list(KIND) + i / cluster_size));
    uint id = cluster * cluster_size + i % cluster_size;
    // After an overflow the small primitives come round again. That changes no nearest sample, but it would add to a
    // sum.
    if (HAS_OPTION(raster_optical_depth) && work.source == from_overflow) {
        uint word = large_bits() + (id >> 5);
        if ((WORD(work_slot, word) >> (id & 31) & 1) == 0) return none;
    }
    return id;
}

void main() {
    uint vertices = vertices_per_primitive(KIND);
    uint corner = gl_VertexIndex % vertices;
    uint id = primitive_id(gl_InstanceIndex * cluster_size + gl_VertexIndex / vertices);

    // Load the primitive. If it is not to be drawn, its vertices stay outside the viewport.
    gl_Position = vec4(2, 2, 0, 1);
    shape_a = vec4(0);
    shape_b = vec4(0);
    identity = uvec3(0);
    if (id == none) return;
    DrawData draw = load_draw(draw_of_cluster(id / cluster_size));
    if (sorted_index(draw, id) >= draw.count) return;
    Primitive p = load_primitive(draw, sorted_index(draw, id), 1u << KIND);
    if (!p.valid || outside_clip(p)) return;

    // Pass on its shape, and place this vertex.
    identity = uvec3(id, draw.planes, draw.optical_depth);
    if (KIND == triangle_kind) {
        if (is_back_face_culled(draw, p)) return;
        DepthPlane slope = depth_plane_of(p);
        shape_a.xyz = slope.plane;
        shape_b.xy = slope.range;
        gl_Position = triangle_corner(corner == 0 ? p.a.xyz : corner == 1 ? p.b.xyz : p.c.xyz);
    } else {
        shape_a = p.a;
        shape_b = p.b;
        // The corners 0, 1, 2 and 1, 2, 3 of the quad.
        corner = corner < 3 ? corner : corner - 2;
        gl_Position = impostor_corner(p.a, p.b, 2 * vec2(corner & 1, corner >> 1) - 1);
    }
    gl_Position.z = nearest_depth(p) * gl_Position.w;
}

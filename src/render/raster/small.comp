// The compute rasteriser. It draws the small primitives of the visible clusters, and lists the rest for the hardware. A
// few invocations share each cluster, and each draws its primitives alone, pixel by pixel.
//
// A triangle's coverage follows Pineda's edge functions on the sub-pixel grid with the top-left rule, as the hardware's
// does. A sphere or a segment is ray cast at each pixel of its bounding box.
//
// The software driver ends an invocation's loops after 65,535 turns in all; `FrameData::small_area` keeps within that.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/raster/params.hpp"
#define PARAMS RasterParams

#include "render/cull/work.glsl"
#include "render/glsl/compute.glsl"
#include "render/raster/output.glsl"
#include "render/raster/rules.glsl"

// The pixels of the window whose centres are in a rectangle, from xy to zw inclusive.
ivec4 pixels_in(vec4 rectangle) {
    vec4 window = vec4(pass.window.xy, pass.window.xy + pass.window.zw - 1);
    return ivec4(clamp(ceil(rectangle.xy - 0.5), window.xy, window.zw + 1),
                 clamp(floor(rectangle.zw - 0.5), window.xy - 1, window.zw));
}

bool is_empty(ivec4 box) { return box.x > box.z || box.y > box.w; }

// Whether the compute rasteriser takes a primitive with these bounds.
bool is_small(vec4 rectangle) {
    vec2 size = rectangle.zw - rectangle.xy + 1;
    // Inserting a sample in a k-buffer is a loop too.
    float turns = HAS(with_long_loops) && HAS_OPTION(raster_k_buffer) ? max_extra_layers : 1;
    return max(size.x, size.y) <= frame.small_extent && size.x * size.y * turns <= frame.small_area;
}

// A triangle's three edge functions over the pixels of its box. A pixel is covered where none is negative.
struct Edges {
    ivec3 value;  // At the box's first pixel.
    ivec3 per_column;
    ivec3 per_row;
    vec3 inverse;  // -1 / per_column
};

Edges set_up_edges(vec2 a, vec2 b, vec2 c, ivec2 corner) {
    // Take the corners relative to the first pixel's centre, in 256ths of a pixel. No device is snapped to more
    // finely than that, so all of this is exact.
    ivec3 x = ivec3((vec3(a.x, b.x, c.x) - (corner.x + 0.5)) * 256);
    ivec3 y = ivec3((vec3(a.y, b.y, c.y) - (corner.y + 0.5)) * 256);

    // Make each function positive inside the triangle, whichever way it is wound.
    ivec3 value = x * y.yzx - y * x.yzx;
    int winding = sign(value.x + value.y + value.z);
    ivec3 dx = (y - y.yzx) * winding;
    ivec3 dy = (x.yzx - x) * winding;

    // The top-left rule: a centre on an edge is covered only if that is a left edge or a top edge.
    ivec3 bias = mix(ivec3(1), ivec3(0), greaterThan(2 * dx + sign(dy), ivec3(0)));
    return Edges(value * winding - bias, dx * 256, dy * 256, -1.0 / mix(vec3(dx * 256), vec3(1), equal(dx, ivec3(0))));
}

// The first and the last covered column of row y of the box, out of 0 to `last`.
ivec2 span_of(Edges edges, int y, int last) {
    // Floats find the column nearest to each edge. Integers decide which side of the edge that is on: `outside` is -1
    // or 0.
    edges.value += y * edges.per_row;
    ivec3 column = ivec3(roundEven(clamp(vec3(edges.value) * edges.inverse, -1, last + 1)));
    ivec3 outside = (edges.value + edges.per_column * column) >> 31;

    // A function that rises along the row bounds the span on the left, and one that falls on the right. A level one
    // allows the whole row or nothing.
    ivec3 from = mix(ivec3(0), column - outside, greaterThan(edges.per_column, ivec3(0)));
    ivec3 to = mix(last | outside, column + outside, lessThan(edges.per_column, ivec3(0)));
    to = mix(to, ivec3(last), greaterThan(edges.per_column, ivec3(0)));
    return ivec2(max(max(from.x, from.y), max(from.z, 0)), min(min(to.x, to.y), min(to.z, last)));
}

// Moves y on to the first row that has a covered pixel, and returns its span. That is empty if there is no such row.
ivec2 next_span(Edges edges, inout int y, ivec4 box) {
    while (true) {
        ivec2 span = span_of(edges, y - box.y, y <= box.w ? box.z - box.x : -1);
        if (span.x <= span.y || y >= box.w) return span;
        ++y;
    }
}

// With `with_cluster_origins`, every primitive is placed as if it had this origin. One that does not is misplaced.
uint cluster_origin = 0;
bool is_misplaced(Primitive p) { return HAS(with_cluster_origins) && p.origins != uvec3(cluster_origin); }

// `draw_triangle` and `draw_solid` return whether they left the primitive to the hardware.

bool draw_triangle(DrawData draw, Primitive p, uint id) {
    // Project and snap the corners, and find the pixels in their bounding box.
    vec2 a = snapped(to_pixel(p.a.xyz));
    vec2 b = snapped(to_pixel(p.b.xyz));
    vec2 c = snapped(to_pixel(p.c.xyz));
    vec4 rectangle = vec4(min(a, min(b, c)), max(a, max(b, c)));
    ivec4 box = pixels_in(rectangle);
    bool in_front = !perspective() || min(p.a.z, min(p.b.z, p.c.z)) > nearest_z;

    // Drop what cannot show. Leave to the hardware what is large, or reaches behind the eye and needs clipping.
    if (is_misplaced(p)) return true;
    if (!p.valid || outside_clip(p) || is_back_face_culled(draw, p) || (in_front && is_empty(box))) return false;
    if (!in_front || !is_small(rectangle)) return true;

    // Visit the covered pixels, span by span. One flat loop keeps the invocations that run in step busy.
    Edges edges = set_up_edges(a, b, c, box.xy);
    DepthPlane depth_plane = depth_plane_of(p);
    int y = box.y;
    ivec2 span = next_span(edges, y, box);
    if (span.x > span.y) return false;
    do {
        ivec2 pixel = ivec2(box.x + span.x, y);
        emit(pixel, triangle_depth(depth_plane, draw.planes, pixel), id, draw.optical_depth);
        if (++span.x > span.y) {
            ++y;
            span = next_span(edges, y, box);
        }
    } while (span.x <= span.y);
    return false;
}

// The next pixel of a box, row by row.
ivec2 next_pixel(ivec2 pixel, ivec4 box) {
    return pixel.x < box.z ? ivec2(pixel.x + 1, pixel.y) : ivec2(box.x, pixel.y + 1);
}

// A quick test that never fails where a solid is drawn: whether a pixel's ray passes near its centre or its axis.
bool passes_near(Primitive p, vec3 axis, ivec2 pixel) {
    vec2 image_point = to_image_plane(vec2(pixel) + 0.5);
    vec3 direction = ray_direction(image_point);
    vec2 offset = ray_at(image_point, p.a.z).xy - p.a.xy;
    float radius = 1.002 * max(p.a.w, p.b.w);
    if (KIND == sphere_kind) {
        float along = dot(offset, direction.xy);
        return (dot(offset, offset) - radius * radius) * dot(direction, direction) <= along * along;
    }
    vec3 normal = cross(direction, axis);
    float apart = max(abs(dot(offset, normal.xy)) - 2e-6 * (abs(offset.x) + abs(offset.y) + abs(p.b.z - p.a.z)), 0);
    return apart * apart <= radius * radius * dot(normal, normal);
}

// Moves on from a pixel to the first of the box that the solid may cover, or else to the box's last.
void next_near(Primitive p, vec3 axis, ivec4 box, inout ivec2 pixel) {
    while (true) {
        if (any(bvec2(passes_near(p, axis, pixel), pixel == box.zw))) return;
        pixel = next_pixel(pixel, box);
    }
}

bool draw_solid(DrawData draw, Primitive p, uint id) {
    vec4 rectangle = screen_bounds(p.a, p.b);
    ivec4 box = pixels_in(rectangle);
    bool in_front = in_front_of_eye(p.a) && in_front_of_eye(p.b);
    if (is_misplaced(p)) return true;
    if (!p.valid || outside_clip(p) || (in_front && is_empty(box))) return false;
    // A pixel of a solid costs more than one of a triangle, so a solid counts as twice its size.
    if (!in_front || !is_small(rectangle * 2)) return true;

    // Cast a ray at each pixel of the box that passes the quick test.
    ivec2 pixel = box.xy;
    vec3 axis = KIND == sphere_kind ? vec3(0) : normalize(p.b.xyz - p.a.xyz);
    do {
        next_near(p, axis, box, pixel);
        emit(pixel, solid_depth(p.a, p.b, draw.planes, pixel), id, draw.optical_depth);
        pixel = next_pixel(pixel, box);
    } while (pixel.y <= box.w);
    return false;
}

// The place of a single bit, read from a float's exponent. The software driver's findLSB goes lane by lane.
uint lowest_bit(uint bit) { return (floatBitsToUint(float(int(bit))) >> 23) - 127; }

// Lists the primitives `first + i * stride` for each bit i of `large`.
void leave_to_hardware(uint first, uint stride, uint large) {
    Words work = Words(slots[work_slot]);
    uint place = atomicAdd(work.at[counter_at(KIND, large_word)], bitCount(large));
    do {
        uint id = first + findLSB(large) * stride;
        if (place < frame.large_capacity) work.at[large_list(KIND) + place] = id;
        if (HAS_OPTION(raster_optical_depth)) atomicOr(work.at[large_bits() + (id >> 5)], 1u << (id & 31));
        ++place;
        large &= large - 1;
    } while (large != 0);
}

// A quick test that most primitives smaller than a pixel fail: whether one may cover a pixel's centre. It must lie in
// front of the eye.
bool may_cover(Primitive p) {
    if (KIND != triangle_kind) return !is_empty(pixels_in(screen_bounds(p.a, p.b)));
    vec2 a = snapped(to_pixel(p.a.xyz));
    vec2 b = snapped(to_pixel(p.b.xyz));
    vec2 c = snapped(to_pixel(p.c.xyz));
    vec2 center = ceil(min(a, min(b, c)) - 0.5) + 0.5;
    vec2 beyond = max(a, max(b, c)) - center;
    // The edge functions at that one centre. They are exact for a triangle this small.
    vec3 x = vec3(a.x, b.x, c.x) - center.x;
    vec3 y = vec3(a.y, b.y, c.y) - center.y;
    vec3 edges = x * y.yzx - y * x.yzx;
    bool inside = min(edges.x, min(edges.y, edges.z)) * max(edges.x, max(edges.y, edges.z)) >= 0;
    // It may if its box holds that centre and the triangle does too, or if its box holds more centres.
    return all(bvec2(min(beyond.x, beyond.y) >= 0, any(bvec2(inside, max(beyond.x, beyond.y) >= 1))));
}

// Clears the bits of those primitives that cover no pixel. On the software driver this pays, as an atomic costs much
// even in an invocation that has nothing to write.
uint drop_subpixel(DrawData draw, uint index, uint stride, uint primitives) {
    uint bit = 1;
    do {
        Primitive p = load_primitive(draw, index, 1u << KIND);
        if (!any(bvec2(may_cover(p), is_misplaced(p)))) primitives &= ~bit;
        index += stride;
        bit <<= 1;
    } while (bit <= primitives);
    return primitives;
}

// The entry of the visible list that this invocation works on, or `none`. The list is shared evenly among the
// workgroups, so with a short list some of their invocations get nothing.
uint invocation_entry() {
    uint groups = gl_NumWorkGroups.x * gl_NumWorkGroups.y;
    uint group = interleaved(group_number(), groups);
    uint visible = WORD(work_slot, counter_at(KIND, visible_word));
    uint each = visible / groups;
    uint longer = visible - each * groups;
    uint place = gl_LocalInvocationIndex / lanes_per_cluster();
    bool has_one = place < each + (group < longer ? 1 : 0);
    return visible_entry(KIND, has_one ? group * each + min(group, longer) + place : none);
}

void main() {
    // Find this invocation's cluster, which it shares with `lanes - 1` others.
    uint lanes = lanes_per_cluster();
    uint entry = invocation_entry();
    if (entry == none) return;
    DrawData draw = load_draw(draw_of_cluster(cluster_of(entry)));

    // It takes the primitives `first + i * lanes`, and keeps a bit i for each that is still to be drawn.
    uint first = cluster_of(entry) * cluster_size + gl_LocalInvocationIndex % lanes;
    uint index = sorted_index(draw, first);
    if (index >= draw.count) return;
    uint primitives = (2u << min(draw.count - 1 - index, cluster_size - 1) / lanes) - 1;
    if (HAS(with_cluster_origins)) {
        cluster_origin = load_cluster(draw, cluster_of(entry)).origins >> 16;
        draw = use_origin(draw, load_origin(draw, cluster_origin));
    }
    if (HAS(with_long_loops) && (entry & tiny_cluster) != 0) primitives = drop_subpixel(draw, index, lanes, primitives);
    if (primitives == 0) return;

    // Draw each, and collect those that are left to the hardware.
    uint large = 0;
    do {
        uint bit = primitives & -primitives;
        uint offset = lowest_bit(bit) * lanes;
        Primitive p = load_primitive(draw, index + offset, 1u << KIND);
        if (KIND == triangle_kind ? draw_triangle(draw, p, first + offset) : draw_solid(draw, p, first + offset))
            large |= bit;
        primitives &= primitives - 1;
    } while (primitives != 0);
    if (large != 0) leave_to_hardware(first, lanes, large);
}

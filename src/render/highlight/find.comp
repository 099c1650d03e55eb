// Flags the pixels that show selected or hovered elements. The input slot has a `HighlightData` for each draw. The
// output slot has the layout of a visibility buffer, with the `pixel_` flags in place of the depth.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/boundary.glsl"
#include "render/glsl/compute.glsl"
#include "render/highlight/params.hpp"

// How far the highlight of a vertex and of an edge reaches, in pixels.
const float dot_radius = 4.5;
const float line_radius = 2;

// The flags of one element. `bits` is the selection's table for its domain.
uint flags_of(HighlightData h, uint bits, uint domain, uint index) {
    uint flags = h.hovered_domain == domain && h.hovered == index ? pixel_hovered : 0;
    if (bits != none && (data_word(bits, index >> 5) >> (index & 31) & 1) != 0) flags |= pixel_selected;
    return flags;
}

// The flags that a pixel of a face gets from the vertex, corner, halfedge and edge that are near it.
uint boundary_flags(Surface s, HighlightData h) {
    Boundary boundary = nearest_boundary(s);
    uint flags = 0;
    if (boundary.corner_distance < dot_radius) flags |= flags_of(h, h.vertices, on_vertices, boundary.vertex);
    if (boundary.corner_distance < 3 * dot_radius) flags |= flags_of(h, h.corners, on_corners, boundary.corner);
    if (boundary.halfedge_distance < 2 * line_radius)
        flags |= flags_of(h, h.halfedges, on_halfedges, boundary.halfedge);
    if (boundary.halfedge_distance < line_radius && h.edge_of_halfedge != none) {
        flags |= flags_of(h, h.edges, on_edges, data_word(h.edge_of_halfedge, boundary.halfedge));
    }
    return flags;
}

// The flags that a pixel of a segment gets from the node at its nearer end. A node's own sphere is mostly hidden inside
// its tubes.
uint node_flags(Surface s, HighlightData h) {
    bool second = surface_weights(s).y > 0.5;
    vec4 end = second ? s.primitive.b : s.primitive.a;
    if (distance(s.position, end.xyz) > max(1.6 * end.w, dot_radius * pixel_size(end.z))) return 0;
    return flags_of(h, h.vertices, on_vertices, second ? s.primitive.vertices.y : s.primitive.vertices.x);
}

void find(ivec2 pixel, uvec2 found) {
    Surface s = surface_at(pixel, found);
    uvec4 a = QUAD(input_slot, highlight_quads * s.draw_index);
    uvec4 b = QUAD(input_slot, highlight_quads * s.draw_index + 1);
    HighlightData h = HighlightData(SPREAD(a), SPREAD(b));

    uint flags = flags_of(h, h.elements, on_elements, element_of(s));
    if (is_sphere(s)) flags |= flags_of(h, h.vertices, on_vertices, s.primitive.number);
    if (HAS_OPTION(find_sub_elements) && is_segment(s)) flags |= node_flags(s, h);
    if (HAS_OPTION(find_sub_elements) && is_triangle(s)) flags |= boundary_flags(s, h);
    if (flags != 0) Pairs(slots[output_slot]).at[window_index(pixel)] = uvec2(0, flags);
}

void main() { FOR_EACH_COVERED_PIXEL(run, found, find(run.pixel, found)); }

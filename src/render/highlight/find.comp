// Finds the pixels of selected and hovered elements. The input has a `HighlightData` for each draw. The output has the
// layout of a visibility buffer, with the marks in place of the depth. VARIANT is 1 if any vertex or edge is marked.
#version 460
#include "render/glsl/common.glsl"
#include "render/glsl/compute.glsl"
#include "render/glsl/primitives.glsl"
#include "render/glsl/surface.glsl"

// In pixels.
const float dot_radius = 4.5;
const float line_radius = 2;

uint marks_of(HighlightData h, uint bits, uint domain, uint index) {
    uint marks = h.hovered_domain == domain && h.hovered == index ? mark_hovered : 0;
    if (bits != none && (data_word(bits, index >> 5) >> (index & 31) & 1) != 0) marks |= mark_selected;
    return marks;
}

uint rim_marks(Surface s, HighlightData h) {
    Rim rim = rim_of(s);
    uint marks = 0;
    if (rim.corner_distance < dot_radius) marks |= marks_of(h, h.vertices, on_vertices, rim.vertex);
    if (rim.corner_distance < 3 * dot_radius) marks |= marks_of(h, h.corners, on_corners, rim.corner);
    if (rim.halfedge_distance < 2 * line_radius) marks |= marks_of(h, h.halfedges, on_halfedges, rim.halfedge);
    if (rim.halfedge_distance < line_radius && h.edge_of_halfedge != none) {
        marks |= marks_of(h, h.edges, on_edges, data_word(h.edge_of_halfedge, rim.halfedge));
    }
    return marks;
}

// A node's sphere is mostly inside its tubes, so their ends show it.
uint node_marks(Surface s, HighlightData h) {
    bool second = own_weights(s).y > 0.5;
    vec4 end = second ? s.primitive.b : s.primitive.a;
    if (distance(s.position, end.xyz) > max(1.6 * end.w, dot_radius * pixel_size(end.z))) return 0;
    return marks_of(h, h.vertices, on_vertices, second ? s.primitive.vertices.y : s.primitive.vertices.x);
}

void find(ivec2 pixel, uvec2 found) {
    Surface s = surface_at(pixel, found);
    uvec4 a = QUAD(input_slot, 2 * s.draw_index);
    uvec4 b = QUAD(input_slot, 2 * s.draw_index + 1);
    HighlightData h = HighlightData(SPREAD(a), SPREAD(b));

    uint marks = marks_of(h, h.elements, on_elements, element_of(s));
    if (is_sphere(s)) marks |= marks_of(h, h.vertices, on_vertices, s.primitive.number);
    if (VARIANT == 1 && is_segment(s)) marks |= node_marks(s, h);
    if (VARIANT == 1 && is_triangle(s)) marks |= rim_marks(s, h);
    if (marks != 0) Pairs(slots[output_slot]).at[window_index(pixel)] = uvec2(0, marks);
}

void main() { FOR_EACH_SAMPLE(run, found, find(run.pixel, found)); }

// Finds the corner and the side of a mesh's face that lie nearest to a pixel on screen, for wireframes, for data on
// edges and for highlights. The diagonals that split a polygon into triangles do not count.
#ifndef BOUNDARY_GLSL
#define BOUNDARY_GLSL

#include "render/glsl/surface.glsl"

// The corner and the halfedge of a face that are nearest on screen, and how far they are in pixels.
struct Boundary {
    uint corner;
    uint vertex;
    float corner_distance;
    uint halfedge;
    float halfedge_distance;
};

// Keeps a halfedge, or the corner that it starts from, if it is the nearest so far.
void consider_halfedge(inout Boundary boundary, vec2 pixel, uint corner, uint vertex, vec3 from, vec3 to) {
    // Clip it to what lies in front of the eye, and project its ends to offsets from the pixel.
    float least_z = perspective() ? 1e-6 * max(from.z, to.z) : -1e30;
    if (max(from.z, to.z) <= least_z) return;
    vec2 a = to_pixel(from.z < least_z ? mix(from, to, (least_z - from.z) / (to.z - from.z)) : from) - pixel;
    vec2 b = to_pixel(to.z < least_z ? mix(to, from, (least_z - to.z) / (from.z - to.z)) : to) - pixel;
    if (from.z >= least_z && length(a) < boundary.corner_distance) {
        boundary = Boundary(corner, vertex, length(a), boundary.halfedge, boundary.halfedge_distance);
    }
    // Measure from the nearer end: the other may be very far off the screen.
    vec2 near_end = dot(a, a) < dot(b, b) ? a : b;
    vec2 along = dot(a, a) < dot(b, b) ? b - a : a - b;
    float gap = length(near_end + along * clamp(-dot(near_end, along) / max(dot(along, along), 1e-30), 0, 1));
    if (gap < boundary.halfedge_distance)
        boundary = Boundary(boundary.corner, boundary.vertex, boundary.corner_distance, corner, gap);
}

// Faces with more corners than this are searched only near the triangle's own, which bounds a pixel's work.
const uint max_walk = 64;

// Considers `steps` halfedges from a corner on. `face` is the face's first corner and one past its last.
void walk_boundary(inout Boundary boundary, Surface s, uvec2 face, uint corner, uint steps) {
    uint vertex = data_word(s.material.corner_vertices, corner);
    vec3 from = load_vertex(s.draw, vertex).xyz;
    do {
        uint next = corner + 1 == face.y ? face.x : corner + 1;
        uint next_vertex = data_word(s.material.corner_vertices, next);
        vec3 to = load_vertex(s.draw, next_vertex).xyz;
        consider_halfedge(boundary, s.pixel, corner, vertex, from, to);
        corner = next;
        vertex = next_vertex;
        from = to;
    } while (--steps > 0);
}

Boundary nearest_boundary(Surface s) {
    Primitive p = s.primitive;
    uvec3 corners = corners_of(s);
    Boundary boundary = Boundary(corners.x, p.vertices.x, 1e30, corners.x, 1e30);
    if (s.material.corners == none) {
        consider_halfedge(boundary, s.pixel, corners.x, p.vertices.x, p.a.xyz, p.b.xyz);
        consider_halfedge(boundary, s.pixel, corners.y, p.vertices.y, p.b.xyz, p.c.xyz);
        consider_halfedge(boundary, s.pixel, corners.z, p.vertices.z, p.c.xyz, p.a.xyz);
    } else if (HAS(with_polygons)) {
        uint index = data_word(s.material.faces, p.number);
        uvec2 face = uvec2(data_word(s.material.face_offsets, index), data_word(s.material.face_offsets, index + 1));
        uint size = face.y - face.x;
        // Walk once around a small face, or along a stretch around each of the triangle's three corners in a large one.
        uint walks = size > max_walk ? 3 : 1;
        do {
            uint triangle_corner = walks == 1 ? corners.x : walks == 2 ? corners.y : corners.z;
            uint start = triangle_corner - face.x >= max_walk / 8 ? triangle_corner - max_walk / 8
                                                                  : triangle_corner + size - max_walk / 8;
            walk_boundary(boundary, s, face, size > max_walk ? start : face.x, size > max_walk ? max_walk / 4 : size);
        } while (--walks > 0);
    }
    return boundary;
}

#endif

// The rules that both rasterisers follow, so that they agree to the bit: where vertices snap to, which depth a
// primitive has at a pixel, and which pixels a sphere or a segment may cover. A "solid" is either of those two.
#ifndef RASTER_RULES_GLSL
#define RASTER_RULES_GLSL

#include "render/glsl/primitives.glsl"
#include "render/raster/intersect.glsl"

const uint KIND = VARIANT;  // Of the primitives that are drawn.

// Snaps a pixel position to the hardware's sub-pixel grid.
float subpixel = 1.0 / frame.subpixels;
vec2 snapped(vec2 pixel) { return roundEven(pixel * frame.subpixels) * subpixel; }

// The quantity that is linear across the image on a triangle: its depth in a perspective view, and its z in an
// orthographic one. It comes from the true plane, and not from the snapped corners.
struct DepthPlane {
    vec3 plane;  // Its value is dot(plane, vec3(image_point, 1)).
    vec2 range;  // A sliver's plane is uncertain, but its values lie between its corners'.
};

// Puts two points in lexicographic order.
void sort_pair(inout vec3 a, inout vec3 b) {
    bool swap = b.x < a.x || (b.x == a.x && (b.y < a.y || (b.y == a.y && b.z < a.z)));
    vec3 first = swap ? b : a;
    b = swap ? a : b;
    a = first;
}

// A triangle's normal from its shortest side and the next. The long sides of a thin triangle that reaches to a far
// outlier round to the same vector.
vec3 needle_normal(vec3 a, vec3 b, vec3 c) {
    precise vec3 ab = b - a;
    precise vec3 bc = c - b;
    precise vec3 ca = a - c;
    vec3 lengths = vec3(dot(ab, ab), dot(bc, bc), dot(ca, ca));
    float shortest = min(lengths.x, min(lengths.y, lengths.z));
    vec3 u = lengths.x == shortest ? ab : lengths.y == shortest ? bc : ca;
    vec3 v = lengths.x == shortest ? bc : lengths.y == shortest ? ca : ab;
    precise vec3 normal = u.yzx * v.zxy - u.zxy * v.yzx;
    return normal;
}

DepthPlane depth_plane_of(Primitive p) {
    vec3 a = p.a.xyz;
    vec3 b = p.b.xyz;
    vec3 c = p.c.xyz;
    // Coincident triangles get the same bits in whatever order they list their corners, so the id settles their tie.
    sort_pair(a, b);
    sort_pair(b, c);
    sort_pair(a, b);

    // Find the triangle's plane, dot(n, x) = offset, and solve it for the depth or the z along a ray.
    precise vec3 u = b - a;
    precise vec3 v = c - a;
    precise vec3 n = spans_origins(p) ? needle_normal(a, b, c) : u.yzx * v.zxy - u.zxy * v.yzx;
    vec3 corner = spans_origins(p) ? nearest_corner(a, b, c) : a;
    precise float offset = n.x * corner.x + n.y * corner.y + n.z * corner.z;
    precise float scale = (perspective() ? nearest_z : -1.0) / nonzero(perspective() ? offset : n.z, 1e-36);
    precise vec3 plane = vec3(n.xy, perspective() ? n.z : -offset) * scale;

    // Bound that by the values at the corners.
    vec2 z = vec2(min(a.z, min(b.z, c.z)), max(a.z, max(b.z, c.z)));
    if (!perspective()) return DepthPlane(plane, z);
    z = max(z, vec2(0.5 * nearest_z));
    return DepthPlane(plane, vec2(depth_of(z.y), depth_of(z.x)));
}

// Each of these gives a primitive's depth at a pixel, or 0 if it is not drawn there.

float triangle_depth(DepthPlane triangle, uint planes, ivec2 pixel) {
    vec2 image_point = to_image_plane(vec2(pixel) + 0.5);
    precise float value = triangle.plane.x * image_point.x + triangle.plane.y * image_point.y + triangle.plane.z;
    float clamped = clamp(value, triangle.range.x, triangle.range.y);
    vec2 drawn = perspective() ? depth_range : frame.clip;
    bool clipped = clamped > drawn.y || clamped < drawn.x;
    precise float depth = perspective() ? clamped : depth_of(clamped);
    return !clipped && passes_slice_planes(planes, ray_at(image_point, perspective() ? z_of(clamped) : clamped)) ? depth
                                                                                                                 : 0.0;
}

float solid_depth(vec4 a, vec4 b, uint planes, ivec2 pixel) {
    precise vec2 image_point = to_image_plane(vec2(pixel) + 0.5);
    Intersection hit = KIND == sphere_kind ? intersect_sphere(a, image_point) : intersect_segment(a, b, image_point);
    // Where a clip or slice plane has cut away the front, the inside of the back shows.
    bool front = is_drawn(planes, ray_at(image_point, hit.z.x));
    bool back = is_drawn(planes, ray_at(image_point, hit.z.y));
    return hit.gap <= 0 && (front || back) ? depth_of(front ? hit.z.x : hit.z.y) : 0.0;
}

// Whether a sphere lies wholly in front of the eye, so that its projection is bounded.
bool in_front_of_eye(vec4 ball) { return !perspective() || ball.z > 1.001 * ball.w + nearest_z; }

// The rectangle around the projection of such a sphere, as the least and the greatest pixel position.
vec4 screen_bounds(vec4 ball) {
    vec2 center = ball.xy;
    vec2 reach = vec2(ball.w);
    if (perspective()) {
        float squared = (ball.z - ball.w) * (ball.z + ball.w);
        center = ball.xy * (ball.z / squared);
        reach = sqrt(ball.xy * ball.xy + squared) * (ball.w / squared);
    }
    center = center * frame.focal + principal_point;
    reach = reach * frame.focal + 0.004;
    return vec4(center - reach, center + reach);
}

// The same for a solid, from the spheres at its ends.
vec4 screen_bounds(vec4 a, vec4 b) {
    vec4 first = screen_bounds(a);
    vec4 second = KIND == sphere_kind ? first : screen_bounds(b);
    return KIND == sphere_kind ? first : vec4(min(first.xy, second.xy), max(first.zw, second.zw));
}

// Whether a primitive lies wholly before the near clip plane or beyond the far one.
bool outside_clip(Primitive p) {
    vec3 z = vec3(p.a.z, p.b.z, p.c.z);
    vec3 radii = KIND == triangle_kind ? vec3(0) : vec3(p.a.w, p.b.w, p.c.w);
    return all(lessThan(z + radii, vec3(frame.clip.x))) || all(greaterThan(z - radii, vec3(frame.clip.y)));
}

#endif

// What the two rasterisers share, so that they agree to the bit. VARIANT is the kind of primitive.
#ifndef RASTER_RULES_GLSL
#define RASTER_RULES_GLSL

#include "render/glsl/primitives.glsl"

// A vertex on the sub-pixel grid.
float subpixel = 1.0 / frame.subpixels;
vec2 snapped(vec2 pixel) { return roundEven(pixel * frame.subpixels) * subpixel; }

// What is linear across the image on a triangle: its depth in a perspective view, and its z in an orthographic one.
// It comes from the true plane, and not the snapped corners.
struct Slope {
    vec3 plane;
    vec2 range;  // A sliver's plane is uncertain, but its values lie between its corners'.
};

void put_in_order(inout vec3 a, inout vec3 b) {
    bool swap = b.x < a.x || (b.x == a.x && (b.y < a.y || (b.y == a.y && b.z < a.z)));
    vec3 first = swap ? b : a;
    b = swap ? a : b;
    a = first;
}

// A triangle's normal from its shortest side and the next. The long sides of a needle that reaches to an outlier round
// to the same vector.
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

Slope slope_of(Primitive p) {
    vec3 a = p.a.xyz;
    vec3 b = p.b.xyz;
    vec3 c = p.c.xyz;
    // Coincident triangles get the same bits in whatever order they list their corners, so the id settles their tie.
    put_in_order(a, b);
    put_in_order(b, c);
    put_in_order(a, b);
    precise vec3 u = b - a;
    precise vec3 v = c - a;
    precise vec3 n = spans_origins(p) ? needle_normal(a, b, c) : u.yzx * v.zxy - u.zxy * v.yzx;
    vec3 corner = spans_origins(p) ? nearest_corner(a, b, c) : a;
    precise float offset = n.x * corner.x + n.y * corner.y + n.z * corner.z;
    precise float scale = (perspective() ? nearest_z : -1.0) / nonzero(perspective() ? offset : n.z, 1e-36);
    precise vec3 plane = vec3(n.xy, perspective() ? n.z : -offset) * scale;
    vec2 z = vec2(min(a.z, min(b.z, c.z)), max(a.z, max(b.z, c.z)));
    if (!perspective()) return Slope(plane, z);
    z = max(z, vec2(0.5 * nearest_z));
    return Slope(plane, vec2(depth_of(z.y), depth_of(z.x)));
}

// Each of these gives a primitive's depth at a pixel, or 0 if it is not drawn there.

float triangle_depth(Slope slope, uint planes, ivec2 pixel) {
    vec2 lens = to_lens(vec2(pixel) + 0.5);
    precise float value = slope.plane.x * lens.x + slope.plane.y * lens.y + slope.plane.z;
    float clamped = clamp(value, slope.range.x, slope.range.y);
    vec2 drawn = perspective() ? depth_range : frame.clip;
    bool clipped = clamped > drawn.y || clamped < drawn.x;
    precise float depth = perspective() ? clamped : depth_of(clamped);
    return !clipped && survives(planes, ray_at(lens, perspective() ? z_of(clamped) : clamped)) ? depth : 0.0;
}

float solid_depth(vec4 a, vec4 b, uint planes, ivec2 pixel) {
    vec2 lens = to_lens(vec2(pixel) + 0.5);
    Crossings crossings = VARIANT == sphere_kind ? cross_sphere(a, lens) : cross_segment(a, b, lens);
    bool front = is_drawn(planes, ray_at(lens, crossings.z.x));
    bool back = is_drawn(planes, ray_at(lens, crossings.z.y));
    return crossings.gap <= 0 && (front || back) ? depth_of(front ? crossings.z.x : crossings.z.y) : 0.0;
}

// Whether a sphere lies wholly in front of the eye, so that its outline is bounded.
bool bounded(vec4 ball) { return !perspective() || ball.z > 1.001 * ball.w + nearest_z; }

// The rectangle around a bounded sphere's outline, as least and greatest pixel positions.
vec4 outline_of(vec4 ball) {
    vec2 center = ball.xy;
    vec2 reach = vec2(ball.w);
    if (perspective()) {
        float squared = (ball.z - ball.w) * (ball.z + ball.w);
        center = ball.xy * (ball.z / squared);
        reach = sqrt(ball.xy * ball.xy + squared) * (ball.w / squared);
    }
    center = center * frame.lens.xy + lens_center;
    reach = reach * frame.lens.xy + 0.004;
    return vec4(center - reach, center + reach);
}

vec4 outline_of(vec4 a, vec4 b) {
    vec4 first = outline_of(a);
    vec4 second = VARIANT == sphere_kind ? first : outline_of(b);
    return VARIANT == sphere_kind ? first : vec4(min(first.xy, second.xy), max(first.zw, second.zw));
}

bool outside_clip(Primitive p) {
    vec3 z = vec3(p.a.z, p.b.z, p.c.z);
    vec3 radii = VARIANT == triangle_kind ? vec3(0) : vec3(p.a.w, p.b.w, p.c.w);
    return all(lessThan(z + radii, vec3(frame.clip.x))) || all(greaterThan(z - radii, vec3(frame.clip.y)));
}

#endif

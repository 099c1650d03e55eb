// The camera: from view space to pixels and back, from z to depth and back, and what the clip and slice planes keep.
//
// In view space x runs right, y down and z away from the eye. An "image point" is a pixel position with the focal
// length and the centre taken out: (x / z, y / z) in a perspective view, and (x, y) in an orthographic one.
#ifndef CAMERA_GLSL
#define CAMERA_GLSL

#include "render/glsl/common.glsl"

vec2 principal_point = frame.center + pass.jitter;
vec2 inverse_focal = 1.0 / frame.focal;

bool perspective() { return !HAS(with_orthographic); }

// The w of clip space at a z, which is what the projection divides by.
float clip_w(float z) { return perspective() ? z : 1.0; }

// The height of a pixel at a z, in view units.
float pixel_size(float z) {
    precise float size = clip_w(z) * inverse_focal.y;
    return size;
}

// Projects a point. Both rasterisers must get the same bits from this.
vec2 to_pixel(vec3 view) {
    precise vec2 pixel = view.xy * frame.focal * (1.0 / clip_w(view.z)) + principal_point;
    return pixel;
}

// The image point of a continuous pixel position.
vec2 to_image_plane(vec2 pixel) {
    precise vec2 image_point = (pixel - principal_point) * inverse_focal;
    return image_point;
}

// The ray through an image point: its direction, whose z is 1, and its point at a z.
vec3 ray_direction(vec2 image_point) { return vec3(perspective() ? image_point : vec2(0), 1); }
vec3 ray_at(vec2 image_point, float z) {
    precise vec2 across = image_point * clip_w(z);
    return vec3(across, z);
}

// In shaders "z" grows away from the eye, and a "depth" is what a sample stores: reversed z, a reciprocal that grows
// toward the eye. Its precision follows the distance and not the size of the scene.
float depth_of(float z) {
    precise float depth = nearest_z / (perspective() ? z : max(z, -0.5 * nearest_z) + nearest_z);
    return depth;
}
float z_of(float depth) { return perspective() ? nearest_z / depth : nearest_z / depth - nearest_z; }

// The least and the greatest depth that is drawn.
vec2 depth_range = vec2(depth_of(frame.clip.y), depth_of(frame.clip.x));

// Whether a point is kept by each slice plane that has a bit in `planes`. One that lies in a plane, within rounding,
// is.
bool passes_slice_planes(uint planes, vec3 point) {
    bool kept = true;
    if (HAS(with_planes)) {
        float rounding = dot(abs(point), vec3(2e-7));
        [[unroll]] for (uint i = 0; i < max_planes; ++i) {
            bool cut = dot(slice_planes[i], vec4(point, 1)) < -rounding;
            kept = kept && !(cut && (planes & (1u << i)) != 0);
        }
    }
    return kept;
}

// Whether it also lies between the near and the far clip plane.
bool is_drawn(uint planes, vec3 point) {
    return point.z >= frame.clip.x && point.z <= frame.clip.y && passes_slice_planes(planes, point);
}

#endif

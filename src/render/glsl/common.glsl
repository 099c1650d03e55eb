// What every shader starts with: the bindings, ways to read them, and the camera.
//
// Shaders here are written for the software driver as well as for GPUs. It runs eight invocations in step and skips no
// branch, so a loop's body runs at least once. Hence the `do ... while` loops, and the cheap inner loops that look for
// work ahead of a costly step. Mesa 22 goes on evaluating a loop's body for invocations that have left it, so a loop
// whose result is used afterwards changes its state only after the test that leaves it.
#ifndef COMMON_GLSL
#define COMMON_GLSL

#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_samplerless_texture_functions : require

#include "render/shared.hpp"

layout(constant_id = 0) const uint FEATURES = 0;
layout(constant_id = 1) const uint VARIANT = 0;
#define HAS(feature) ((FEATURES & (feature)) != 0)

layout(binding = 0, std140) uniform Uniforms {
    LookData look;
    FrameData frame;
}
uniforms;
layout(binding = 1) uniform utextureBuffer texels[output_slot + 1];
layout(push_constant, std430) uniform Pushed {
    uvec2 slots[output_slot + 1];
    PassData pass;
}
pushed;

// Read before any branch: inside one, the software driver loads a uniform anew for each invocation.
LookData look = uniforms.look;
FrameData frame = uniforms.frame;
PassData pass = pushed.pass;
uvec2 slots[output_slot + 1] = pushed.slots;
vec2 lens_center = frame.lens.zw + pass.jitter;
vec2 lens_inverse = 1.0 / frame.lens.xy;

layout(buffer_reference, buffer_reference_align = 4) buffer Words { uint at[]; };
layout(buffer_reference, buffer_reference_align = 8) buffer Pairs { uvec2 at[]; };
layout(buffer_reference, buffer_reference_align = 16) buffer Quads { uvec4 at[]; };

uint word_of(uvec4 quad, uint i) {
    uvec2 pair = (i & 2) == 0 ? quad.xy : quad.zw;
    return (i & 1) == 0 ? pair.x : pair.y;
}
uvec2 pair_of(uvec4 quad, uint i) { return (i & 1) == 0 ? quad.xy : quad.zw; }

// Reads of a slot that this dispatch does not write. They are macros because the slot must be a constant.
#define QUAD(slot, i) (HAS(with_texels) ? texelFetch(texels[slot], int(i)) : Quads(slots[slot]).at[i])
#define PAIR(slot, i) \
    (HAS(with_texels) ? pair_of(texelFetch(texels[slot], int((i) >> 1)), i) : Pairs(slots[slot]).at[i])
#define WORD(slot, i) \
    (HAS(with_texels) ? word_of(texelFetch(texels[slot], int((i) >> 2)), i) : Words(slots[slot]).at[i])
#define SPREAD(quad) quad.x, quad.y, quad.z, quad.w

bool perspective() { return !HAS(with_orthographic); }

// The size of one unit of lens at view depth z.
float spread_at(float z) { return perspective() ? z : 1.0; }

float pixel_size(float z) { return spread_at(z) * lens_inverse.y; }

// Both rasterisers must get the same bits from this.
vec2 to_pixel(vec3 view) {
    precise vec2 pixel = view.xy * frame.lens.xy * (1.0 / spread_at(view.z)) + lens_center;
    return pixel;
}

// A continuous pixel position with the lens taken out.
vec2 to_lens(vec2 pixel) {
    precise vec2 lens = (pixel - lens_center) * lens_inverse;
    return lens;
}

vec3 ray_direction(vec2 lens) { return vec3(perspective() ? lens : vec2(0), 1); }
vec3 ray_at(vec2 lens, float z) { return vec3(lens * spread_at(z), z); }

// A depth is a reciprocal, so that its precision follows the distance and not the size of the scene.
float depth_of(float z) { return nearest_z / (perspective() ? z : max(z, -0.5 * nearest_z) + nearest_z); }
float z_of(float depth) { return perspective() ? nearest_z / depth : nearest_z / depth - nearest_z; }

// The least and the greatest depth that is drawn.
vec2 depth_range = vec2(depth_of(frame.clip.y), depth_of(frame.clip.x));

// Where a pixel of the image is in the buffers of the pass's window.
uint window_index(ivec2 pixel) { return uint((pixel.y - pass.window.y) * pass.window.z + pixel.x - pass.window.x); }

// The pixel of the pass's window that is nearest to any.
ivec2 inside_window(ivec2 pixel) { return clamp(pixel, pass.window.xy, pass.window.xy + pass.window.zw - 1); }

uvec2 sample_at(uint index) { return PAIR(visibility_slot, index); }

// Whether no slice plane among `planes` cuts a point away. One that lies in a plane, within rounding, is kept.
bool survives(uint planes, vec3 point) {
    bool kept = true;
    if (HAS(with_planes)) {
        float rounding = dot(abs(point), vec3(2e-7));
        [[unroll]] for (uint i = 0; i < max_planes; ++i) {
            bool cut = dot(frame.planes[i], vec4(point, 1)) < -rounding;
            kept = kept && !(cut && (planes & (1u << i)) != 0);
        }
    }
    return kept;
}

bool is_drawn(uint planes, vec3 point) {
    return point.z >= frame.clip.x && point.z <= frame.clip.y && survives(planes, point);
}

#endif

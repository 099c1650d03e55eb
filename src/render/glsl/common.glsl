// What every shader starts with: its specialisation constants, uniforms and push constants, and the macros that read
// buffers. A shader that has parameters defines `PARAMS` as their type before it includes this.
//
// Shaders here are written for the software driver, Mesa's lavapipe, as well as for GPUs. That explains three habits:
//
// - It runs eight invocations in step, and evaluates both sides of a branch with some of them masked off. Only a loop
//   saves work, by ending. Hence the `do ... while` loops, and the cheap inner loops that look for work ahead of a
//   costly step.
// - `a || b` compiles to a branch, which costs more than evaluating both. Hence `any(bvec2(a, b))`.
// - Mesa 22 goes on evaluating a loop's body for invocations that have left it. So a loop whose result is used
//   afterwards computes into a new variable, tests whether to leave, and only then updates its state (`so_far`).
#ifndef COMMON_GLSL
#define COMMON_GLSL

#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_samplerless_texture_functions : require

#include "render/look_data.hpp"
#include "render/shader_inputs/features.hpp"
#include "render/shader_inputs/frame_data.hpp"
#include "render/shader_inputs/pass_data.hpp"
#include "render/shader_inputs/slots.hpp"

// See `Specialisation` in frame/job.hpp.
layout(constant_id = 0) const uint FEATURES = 0;
layout(constant_id = 1) const uint VARIANT = 0;
layout(constant_id = 2) const uint OPTIONS = 0;
#define HAS(feature) ((FEATURES & (feature)) != 0)
#define HAS_OPTION(option) ((OPTIONS & (option)) != 0)

layout(binding = 0, std140) uniform Uniforms {
    LookData look;
    mat4 slice_planes[max_planes / 4];  // See `load_slice_planes`.
    FrameData frame;
}
uniforms;

// Each slot's buffer is bound twice: as texels, and by its address.
layout(binding = 1) uniform utextureBuffer texels[output_slot + 1];
layout(push_constant, std430) uniform Pushed {
    uvec2 slots[output_slot + 1];
    PassData pass;
#ifdef PARAMS
    PARAMS params;
#endif
}
pushed;

// The planes are the columns of matrices. Were they an array of vec4, an old glslang would give the copy that same
// type, whose explicit layout is invalid in a variable.
vec4[max_planes] load_slice_planes() {
    vec4 planes[max_planes];
    if (HAS(with_planes)) {
        [[unroll]] for (uint i = 0; i < max_planes; ++i) planes[i] = uniforms.slice_planes[i / 4][i % 4];
    }
    return planes;
}

// These are copied before any branch. Inside one, the software driver loads a uniform anew for each invocation.
LookData look = uniforms.look;
FrameData frame = uniforms.frame;
vec4 slice_planes[max_planes] = load_slice_planes();
PassData pass = pushed.pass;
uvec2 slots[output_slot + 1] = pushed.slots;
#ifdef PARAMS
PARAMS params = pushed.params;
#endif

// A slot as an array of one, two or four words, for writing: `Words(slots[output_slot]).at[i] = x`.
layout(buffer_reference, buffer_reference_align = 4) buffer Words { uint at[]; };
layout(buffer_reference, buffer_reference_align = 8) buffer Pairs { uvec2 at[]; };
layout(buffer_reference, buffer_reference_align = 16) buffer Quads { uvec4 at[]; };

uint word_of(uvec4 quad, uint i) {
    uvec2 pair = (i & 2) == 0 ? quad.xy : quad.zw;
    return (i & 1) == 0 ? pair.x : pair.y;
}
uvec2 pair_of(uvec4 quad, uint i) { return (i & 1) == 0 ? quad.xy : quad.zw; }

// Read item `i` of a slot, in the way that is faster on the device. This dispatch must not have written that item, as a
// texel fetch need not see it. They are macros because the slot must be a constant.
#define QUAD(slot, i) (HAS(with_texels) ? texelFetch(texels[slot], int(i)) : Quads(slots[slot]).at[i])
#define PAIR(slot, i) \
    (HAS(with_texels) ? pair_of(texelFetch(texels[slot], int((i) >> 1)), i) : Pairs(slots[slot]).at[i])
#define WORD(slot, i) \
    (HAS(with_texels) ? word_of(texelFetch(texels[slot], int((i) >> 2)), i) : Words(slots[slot]).at[i])

// A quad as four arguments of a record's constructor.
#define SPREAD(quad) quad.x, quad.y, quad.z, quad.w

// Where a pixel of the image is in the buffers of the pass's window.
uint window_index(ivec2 pixel) { return uint((pixel.y - pass.window.y) * pass.window.z + pixel.x - pass.window.x); }

// The pixel of the pass's window that is nearest to a given one.
ivec2 inside_window(ivec2 pixel) { return clamp(pixel, pass.window.xy, pass.window.xy + pass.window.zw - 1); }

// A sample of the visibility buffer: x is a primitive's id, and y is its depth's bits, or 0 for the background.
uvec2 sample_at(uint index) { return PAIR(visibility_slot, index); }

// Samples are in one strict order, by depth and then by id, so layers are told apart with no tolerance.
bool is_nearer(uvec2 a, uvec2 b) { return a.y > b.y || (a.y == b.y && a.x > b.x); }

#endif

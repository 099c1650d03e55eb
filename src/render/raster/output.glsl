// Where a rasteriser's samples go. One of these is defined:
//   TO_BUFFER       the nearest sample wins in the visibility buffer, and of equally near ones the greatest id
//   TO_ATTACHMENTS  the same through a depth test, for a device without 64-bit atomics
//   TO_MARKS        every primitive that covers a pixel of a region sets its bit in the output
#ifndef RASTER_OUTPUT_GLSL
#define RASTER_OUTPUT_GLSL

#include "render/common.glsl"

#if defined(TO_BUFFER)
#extension GL_EXT_shader_atomic_int64 : require
#extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
layout(buffer_reference, buffer_reference_align = 8) buffer Samples { uint64_t at[]; };
#elif defined(TO_ATTACHMENTS)
layout(location = 0) out uint id_attachment;
#else
#include "render/region.glsl"
#endif

// Samples are in one strict order, by depth and then by id, so layers are told apart with no tolerance.
bool is_nearer(uvec2 a, uvec2 b) { return a.y > b.y || (a.y == b.y && a.x > b.x); }

bool is_in_layer(uint index, uvec2 candidate) {
    return (!HAS(with_peeling) || is_nearer(PAIR(input_slot, index), candidate)) &&
           (!HAS(with_limit) || is_nearer(candidate, PAIR(extra_slot, index)));
}

// Returns whether the sample was offered. A depth of 0 is no sample.
bool emit(ivec2 pixel, float depth, uint id, uint optical_depth) {
    if (depth <= 0) return false;
    uint index = window_index(pixel);
    uvec2 candidate = uvec2(id, floatBitsToUint(depth));
    if (!is_in_layer(index, candidate)) return false;
    if (HAS(with_optical_depth)) atomicAdd(Words(slots[output_slot]).at[index], optical_depth);
#if defined(TO_BUFFER)
    atomicMax(Samples(slots[visibility_slot]).at[index], packUint2x32(candidate));
#elif defined(TO_ATTACHMENTS)
    id_attachment = id;
    gl_FragDepth = depth;
#else
    if (in_region(pixel)) mark(id);
#endif
    return true;
}

#endif

// What both rasterisers do with a sample. They are compiled once for each of these macros:
//
//   TO_BUFFER       the nearest sample wins in the visibility buffer, and of equally near ones the greatest id
//   TO_ATTACHMENTS  the same through a depth test, for a device without 64-bit atomics
//   TO_MARKS        every primitive that covers a pixel of a region is marked: see glsl/region.glsl
#ifndef RASTER_OUTPUT_GLSL
#define RASTER_OUTPUT_GLSL

#include "render/glsl/common.glsl"
#include "render/raster/mask.glsl"

#if defined(TO_BUFFER)
#extension GL_EXT_shader_atomic_int64 : require
#extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
layout(buffer_reference, buffer_reference_align = 8) buffer Samples { uint64_t at[]; };
#elif defined(TO_ATTACHMENTS)
layout(location = 0) out uint id_attachment;
// The hardware's own depth is at least as near as the sample's (large.vert), so it can test that before this stage.
layout(depth_less) out float gl_FragDepth;
#else
#include "render/glsl/region.glsl"
#endif

// Whether a sample lies between those that a `Layering` sets as its bounds.
bool is_in_layer(uint index, uvec2 candidate) {
    return (!HAS_OPTION(raster_behind) || is_nearer(PAIR(input_slot, index), candidate)) &&
           (!HAS_OPTION(raster_in_front) || is_nearer(candidate, PAIR(extra_slot, index)));
}

#if defined(TO_BUFFER)
// Inserts a sample in a pixel's sorted list, whose first place is in the visibility buffer and the rest in the
// k-buffer. Each place keeps the nearer of two samples by an atomic maximum, and passes on the other. So the list is
// the same in whatever order the samples come (Liu et al., FreePipe, 2010). One that is drawn twice is kept once.
void insert_sorted(uint index, uint64_t offered) {
    for (uint i = 0;; ++i) {
        uvec2 address = i == 0 ? slots[visibility_slot] : slots[output_slot];
        uint64_t held = atomicMax(Samples(address).at[i == 0 ? index : index * params.extra_layers + i - 1], offered);
        if (held == 0 || held == offered || i == params.extra_layers) break;
        offered = min(held, offered);
    }
}
#endif

// Outputs a sample, unless its depth is 0, or it lies outside the layer or in a hole. Returns whether it did. As a
// 64-bit number a sample has its depth above its id, so the greatest is the nearest.
bool emit(ivec2 pixel, float depth, uint id, uint optical_depth) {
    if (depth <= 0) return false;
    uint index = window_index(pixel);
    uvec2 candidate = uvec2(id, floatBitsToUint(depth));
    if (!is_in_layer(index, candidate)) return false;
    if (HAS(with_masks) && in_hole(pixel, candidate)) return false;
    if (HAS_OPTION(raster_optical_depth)) atomicAdd(Words(slots[output_slot]).at[index], optical_depth);
#if defined(TO_BUFFER)
    if (HAS_OPTION(raster_k_buffer)) insert_sorted(index, packUint2x32(candidate));
    if (!HAS_OPTION(raster_k_buffer)) atomicMax(Samples(slots[visibility_slot]).at[index], packUint2x32(candidate));
#elif defined(TO_ATTACHMENTS)
    id_attachment = id;
    gl_FragDepth = min(depth, gl_FragCoord.z);
#else
    if (in_region(pixel)) mark(id);
#endif
    return true;
}

#endif

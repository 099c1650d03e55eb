// What the shaders that select by a region share. The extra slot holds the region: a bit for each pixel of the pass's
// window, in rows of whole words. The output slot holds the marks: a bit for each primitive id, set for those that the
// region takes.
#ifndef REGION_GLSL
#define REGION_GLSL

#include "render/glsl/common.glsl"

bool in_region(ivec2 pixel) {
    uvec2 offset = uvec2(pixel - pass.window.xy);
    uvec2 size = uvec2(pass.window.zw);
    if (any(greaterThanEqual(offset, size))) return false;
    uint word = offset.y * ((size.x + 31) >> 5) + (offset.x >> 5);
    return (WORD(extra_slot, word) >> (offset.x & 31) & 1) != 0;
}

void mark(uint id) { atomicOr(Words(slots[output_slot]).at[id >> 5], 1u << (id & 31)); }

#endif

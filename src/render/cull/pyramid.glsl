// The layout of the depth pyramid, or hierarchical z-buffer. A texel of level 1, 2 or 3 stands for a square of 4, 16 or
// 64 pixels a side, and holds the least of their keys.
//
// For occlusion culling a pixel's key is its depth's bits, so a texel holds its farthest sample. For depth peeling the
// key is their complement, so a texel holds its nearest. Either way, a box whose key is lower than those of all the
// texels that it touches need not be drawn.
#ifndef CULL_PYRAMID_GLSL
#define CULL_PYRAMID_GLSL

#include "render/glsl/common.glsl"

// Level 0 is the window's pixels.
ivec2 level_size(int level) { return (pass.window.zw + (1 << 2 * level) - 1) >> 2 * level; }

// The words from the start of the pyramid to one of its levels.
uint level_start(int level) {
    ivec2 first = level_size(1);
    ivec2 second = level_size(2);
    return (level > 1 ? first.x * first.y : 0) + (level > 2 ? second.x * second.y : 0);
}

#endif

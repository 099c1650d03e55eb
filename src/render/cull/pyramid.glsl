// The depth pyramid: for each tile of 4, of 16 and of 64 pixels a side, the least of its pixels' keys.
//
// For occlusion a key is a depth's bits, so a tile holds its farthest sample. For peeling it is their complement, so a
// tile holds its nearest. Either way, what has a lower key than all the tiles that it touches is not drawn.
#ifndef CULL_PYRAMID_GLSL
#define CULL_PYRAMID_GLSL

#include "render/glsl/common.glsl"

// Level 0 is the window's pixels.
ivec2 level_size(int level) { return (pass.window.zw + (1 << 2 * level) - 1) >> 2 * level; }

uint level_start(int level) {
    ivec2 first = level_size(1);
    ivec2 second = level_size(2);
    return (level > 1 ? first.x * first.y : 0) + (level > 2 ? second.x * second.y : 0);
}

#endif

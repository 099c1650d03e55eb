/// The push constants that every pass has. A pass's own parameters follow them: see frame/push_constants.hpp.
#ifndef PICKSCOPE_RENDER_SHADER_INPUTS_PASS_DATA_HPP
#define PICKSCOPE_RENDER_SHADER_INPUTS_PASS_DATA_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// Which pixels and which draws a pass works on. Shaders read it as `pass`.
struct PassData {
    ivec4 window;  ///< The x, y, width and height of the pixels: `frame.window`, or for a region a part of it.
    vec2 jitter;   ///< Shifts the image by a fraction of a pixel, for anti-aliasing.
    uint require;  ///< The `draw_` flags that a draw must have.
    uint forbid;   ///< The `draw_` flags that it must not have.
};

#ifdef __cplusplus
static_assert(sizeof(PassData) == 32);
#endif

PICKSCOPE_SHARED_END

#endif

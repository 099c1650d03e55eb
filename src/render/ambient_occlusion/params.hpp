/// What occlude.comp shares with C++.
#ifndef PICKSCOPE_RENDER_AMBIENT_OCCLUSION_PARAMS_HPP
#define PICKSCOPE_RENDER_AMBIENT_OCCLUSION_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

// Its options.
PICKSCOPE_CONSTANT uint occlude_eye_dome = 1U << 0U;  ///< The scene has spheres or segments.
PICKSCOPE_CONSTANT uint occlude_tiled = 1U << 1U;     ///< The window is a tile, and the input is an overview.

/// Only for `occlude_tiled`. The overview is a visibility buffer of the whole image at a lower resolution.
struct OccludeParams {
    uint overview_step;     ///< It has one sample for so many pixels each way.
    uint overview_width;    ///< In samples.
    int overview_distance;  ///< A surface at least so many pixels away is read from it, and not from the canvas.
};

PICKSCOPE_SHARED_END

#endif

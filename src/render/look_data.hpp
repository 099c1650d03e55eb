/// A view's `Look` as shaders read it.
#ifndef PICKSCOPE_RENDER_LOOK_DATA_HPP
#define PICKSCOPE_RENDER_LOOK_DATA_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// A view's `Look`. It comes first in the uniform buffer, and a `FrameData` follows.
struct LookData {
    vec4 background;
    vec4 ground;    ///< Its plane, facing up.
    vec4 ground_x;  ///< Planes that measure from -1 to 1 across its shadow.
    vec4 ground_y;
    float exposure;
    uint tone_map;
    float occlusion;
    float occlusion_radius;
    float occlusion_bias;
    uint occlusion_samples;
    float eye_dome;
    uint spare;
};

#ifdef __cplusplus
static_assert(offsetof(LookData, exposure) == 64 && sizeof(LookData) == 96);
#endif

PICKSCOPE_SHARED_END

#endif

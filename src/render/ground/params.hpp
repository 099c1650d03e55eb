/// What the ground's shaders share with C++.
#ifndef PICKSCOPE_RENDER_GROUND_PARAMS_HPP
#define PICKSCOPE_RENDER_GROUND_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

// The variants of ground.comp are the values of `Ground`. These two are those that it tests.
PICKSCOPE_CONSTANT uint ground_shadow = 2U;
PICKSCOPE_CONSTANT uint ground_reflection = 3U;

/// The side of the shadow's texture, in texels.
PICKSCOPE_CONSTANT uint shadow_size = 256U;

/// For shadow.comp.
struct ShadowParams {
    float ground_z;  ///< The ground's z, for the camera that looks up from below it.
};

PICKSCOPE_SHARED_END

#endif

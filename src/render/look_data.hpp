/// A view's `Look` as shaders read it.
#ifndef PICKSCOPE_RENDER_LOOK_DATA_HPP
#define PICKSCOPE_RENDER_LOOK_DATA_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

#ifdef __cplusplus
#define PICKSCOPE_PADDED_AS_UNIFORM alignas(16)
#else
#define PICKSCOPE_PADDED_AS_UNIFORM
#endif

/// It comes first in the uniform buffer, and a `FrameData` follows.
struct PICKSCOPE_PADDED_AS_UNIFORM LookData {
    vec4 background;  ///< Linear, and premultiplied by its alpha.
    vec4 ground;      ///< The ground's plane, facing up.
    vec4 ground_x;    ///< Two planes that measure from -1 to 1 across the ground's shadow.
    vec4 ground_y;
    float occlusion_radius;  ///< In view units.

    // A member for each `LOOK_UNIFORM` of the table of options.
#define LOOK_OPTION(field, facts)
#define LOOK_UNIFORM(type, field, facts) type field;
#include "pickscope/detail/look_table.hpp"
#undef LOOK_OPTION
#undef LOOK_UNIFORM
};

PICKSCOPE_SHARED_END

#endif

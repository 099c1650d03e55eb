/// What light culling and lighting share with C++.
#ifndef PICKSCOPE_RENDER_LIGHTS_PARAMS_HPP
#define PICKSCOPE_RENDER_LIGHTS_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// The side, in pixels, of the screen tiles that lights are culled into. A row of them is a "band".
PICKSCOPE_CONSTANT uint light_tile_size = 16U;

// The variants of cull_lights.comp, which run in this order.
PICKSCOPE_CONSTANT uint lights_into_bands = 0U;
PICKSCOPE_CONSTANT uint lights_into_tiles = 1U;

/// The head of the lights slot: the environment, and where the lists of lights are. See lists.glsl.
struct LightingData {
    vec4 sky_x;  ///< The environment's axes in view space. The w of the first is its intensity.
    vec4 sky_y;
    vec4 sky_z;

    uint environment;  ///< The quad of the data pool where it starts.
    uint count;        ///< Of lights.
    uint bands;        ///< The word where the bands' lists start.
    uint tiles;        ///< The word where the tiles' lists start, or `none` if lights are not culled.

    uint columns;   ///< The tiles in a band.
    uint capacity;  ///< The most lights in a tile's list.
    uint spare_a;
    uint spare_b;
};

/// A point, spot or directional light, in view space.
struct LightData {
    vec4 bounds;    ///< The centre and radius of a sphere around all that it reaches.
    vec4 position;  ///< With a w of 0: the direction toward it.
    vec4 color;     ///< What arrives at a distance of 1. w is 1 over the square of its range.

    /// With d the direction toward the light, dot(xyz, d) + w runs from 0 at a spot light's outer angle to 1 at its
    /// inner one. For other lights it is always 1.
    vec4 cone;
};

PICKSCOPE_CONSTANT uint lighting_quads = 5U;
PICKSCOPE_CONSTANT uint light_quads = 4U;

// The levels of a prefiltered environment: see `pack_environment`. A level of side n takes (n + 1)^2 quads.
PICKSCOPE_CONSTANT uint environment_levels = 6U;
PICKSCOPE_FUNCTION uint environment_side(uint level) { return level == 0U ? 256U : level == 1U ? 64U : 32U; }
PICKSCOPE_FUNCTION uint environment_start(uint level) {
    return level < 2U ? level * 257U * 257U : 257U * 257U + 65U * 65U + (level - 2U) * 33U * 33U;
}

#ifdef __cplusplus
static_assert(sizeof(LightingData) == std::size_t{16} * lighting_quads &&
              sizeof(LightData) == std::size_t{16} * light_quads);
#endif

PICKSCOPE_SHARED_END

#endif

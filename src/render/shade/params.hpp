/// What shade.comp shares with C++.
#ifndef PICKSCOPE_RENDER_SHADE_PARAMS_HPP
#define PICKSCOPE_RENDER_SHADE_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

// Its variants: where the colours go.
PICKSCOPE_CONSTANT uint shade_to_image = 0U;   ///< Straight to the 8-bit image in the output slot.
PICKSCOPE_CONSTANT uint shade_to_canvas = 1U;  ///< Opaque surfaces, to the canvas's colour target.
PICKSCOPE_CONSTANT uint shade_peeled = 2U;     ///< Peeled layers of transparent surfaces, to its transparent target.

/// The nearest transparent surface, to the transparent target, with the combined alpha of all those behind it.
PICKSCOPE_CONSTANT uint shade_nearest_layer = 3U;

// Its options.
PICKSCOPE_CONSTANT uint shade_tone_maps = 1U << 0U;
PICKSCOPE_CONSTANT uint shade_punctual_lights = 1U << 1U;  ///< The scene has point, spot or directional lights.

// Bits of `ShadeParams::flags`, for `shade_to_canvas`.
PICKSCOPE_CONSTANT uint shade_writes_gbuffer = 1U << 0U;  ///< Also fill the G-buffer target, for a later pass.
PICKSCOPE_CONSTANT uint shade_under_layers = 1U << 1U;    ///< Dim the colour by the coverage target.

struct ShadeParams {
    uint subframe_count;   ///< How many subframes the picture is the mean of.
    uint subframes_after;  ///< How many of them follow this one.
    uint flags;
    uint extra_layers;  ///< For `shade_peeled`: the samples for each pixel in the k-buffer, in the input slot.
};

// Values of `ToneMap`.
PICKSCOPE_CONSTANT uint tone_soft = 1U;
PICKSCOPE_CONSTANT uint tone_filmic = 2U;

PICKSCOPE_SHARED_END

#endif

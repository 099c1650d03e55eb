/// What the two rasterisers share with C++. Their variant is the kind of primitive.
#ifndef PICKSCOPE_RENDER_RASTER_PARAMS_HPP
#define PICKSCOPE_RENDER_RASTER_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

// Their options, one for each buffer of a `Layering`.
PICKSCOPE_CONSTANT uint raster_behind = 1U << 0U;         ///< Keep only samples behind those in the input slot.
PICKSCOPE_CONSTANT uint raster_in_front = 1U << 1U;       ///< Keep only samples in front of those in the extra slot.
PICKSCOPE_CONSTANT uint raster_optical_depth = 1U << 2U;  ///< Sum `DrawData::optical_depth` in the output slot.
PICKSCOPE_CONSTANT uint raster_k_buffer = 1U << 3U;       ///< Keep the next samples too, sorted, in the output slot.

/// The most samples that a k-buffer holds for a pixel.
PICKSCOPE_CONSTANT uint max_extra_layers = 7U;

struct RasterParams {
    uint extra_layers;  ///< With `raster_k_buffer`: the samples that it holds for each pixel.
};

PICKSCOPE_SHARED_END

#endif

/// The render targets of the canvas (canvas.hpp). Each is an image with two words a pixel.
///
/// Colours are linear, tone-mapped and premultiplied, with 16 bits a channel.
#ifndef PICKSCOPE_RENDER_FRAME_CANVAS_TARGETS_HPP
#define PICKSCOPE_RENDER_FRAME_CANVAS_TARGETS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// The colour of the opaque surfaces, as far as transparent ones let it through, summed over the subframes.
PICKSCOPE_CONSTANT uint color_target = 0U;

/// The normal and the z of the opaque surfaces: a small G-buffer.
PICKSCOPE_CONSTANT uint gbuffer_target = 1U;

/// The fraction of their light that ambient occlusion and eye-dome lighting take away. Below 0 it is a gain.
PICKSCOPE_CONSTANT uint occlusion_target = 2U;

/// The colour of the transparent surfaces, summed over the subframes.
PICKSCOPE_CONSTANT uint transparent_target = 3U;

/// The ground over the background.
PICKSCOPE_CONSTANT uint backdrop_target = 4U;

/// The combined alpha of the transparent surfaces in the current subframe.
PICKSCOPE_CONSTANT uint coverage_target = 5U;

/// Ambient occlusion before it is blurred. It reuses the coverage target, which shading has finished with by then.
PICKSCOPE_CONSTANT uint noisy_occlusion_target = coverage_target;

PICKSCOPE_CONSTANT uint target_count = 6U;

PICKSCOPE_SHARED_END

#endif

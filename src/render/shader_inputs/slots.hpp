/// The slots that buffers are bound to. All shaders have the same ten, and a buffer stays bound from pass to pass.
#ifndef PICKSCOPE_RENDER_SHADER_INPUTS_SLOTS_HPP
#define PICKSCOPE_RENDER_SHADER_INPUTS_SLOTS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

// The scene, as gpu_scene/records.hpp lays it out.
PICKSCOPE_CONSTANT uint geometry_slot = 0U;   ///< The pool of positions, primitives and cluster bounds.
PICKSCOPE_CONSTANT uint data_slot = 1U;       ///< The pool of quantities and of the tables that shading needs.
PICKSCOPE_CONSTANT uint draws_slot = 2U;      ///< A `DrawData` for each draw.
PICKSCOPE_CONSTANT uint clusters_slot = 3U;   ///< The number of each cluster's draw.
PICKSCOPE_CONSTANT uint materials_slot = 4U;  ///< A `MaterialData` for each part.

/// While culling and rasterising: the lists of what to draw. See cull/work.glsl.
PICKSCOPE_CONSTANT uint work_slot = 5U;

/// While shading, in the same slot: the lights. See lights/lists.glsl.
PICKSCOPE_CONSTANT uint lights_slot = work_slot;

/// The visibility buffer. For each pixel of the window it holds a "sample": a primitive's id, then a depth's bits.
PICKSCOPE_CONSTANT uint visibility_slot = 6U;

// Each pass says what it expects in these three, in its shader or its params.hpp.
PICKSCOPE_CONSTANT uint input_slot = 7U;
PICKSCOPE_CONSTANT uint extra_slot = 8U;
PICKSCOPE_CONSTANT uint output_slot = 9U;

PICKSCOPE_SHARED_END

#endif

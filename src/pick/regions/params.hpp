/// What anchors.comp shares with C++. An anchor is the point that stands for an element when a region selects it.
#ifndef PICKSCOPE_PICK_REGIONS_PARAMS_HPP
#define PICKSCOPE_PICK_REGIONS_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

// The anchors of a triangle.
PICKSCOPE_CONSTANT uint anchor_centers = 0U;
PICKSCOPE_CONSTANT uint anchor_vertices = 1U;
PICKSCOPE_CONSTANT uint anchor_edges = 2U;  ///< Their midpoints.

struct AnchorParams {
    uint plane_words;       ///< The words in each bit plane of the output.
    uint triangle_anchors;  ///< One of the `anchor_` constants.
    uint through;           ///< If not 0, an anchor counts even where something hides it.
};

PICKSCOPE_SHARED_END

#endif

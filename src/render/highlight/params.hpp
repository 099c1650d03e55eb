/// What the highlight's shaders share with C++.
#ifndef PICKSCOPE_RENDER_HIGHLIGHT_PARAMS_HPP
#define PICKSCOPE_RENDER_HIGHLIGHT_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// An option of find.comp: some vertex, corner, edge or halfedge is highlighted, and not only whole primitives.
PICKSCOPE_CONSTANT uint find_sub_elements = 1U << 0U;

// The flags that find.comp gives a pixel, and tint.comp reads.
PICKSCOPE_CONSTANT uint pixel_selected = 1U << 0U;
PICKSCOPE_CONSTANT uint pixel_hovered = 1U << 1U;

/// What is highlighted in one draw.
struct HighlightData {
    // The selection. Each is the word in the data pool where a table with a bit for each element starts, or `none`.
    uint elements;  ///< What the primitives stand for, such as faces or points.
    uint vertices;
    uint corners;
    uint halfedges;

    uint edges;
    uint edge_of_halfedge;  ///< A table of edge numbers, if any edge is selected or hovered.
    uint hovered_domain;    ///< One of the `on_` constants, or `none`.
    uint hovered;           ///< The hovered element's index in that domain.
};

PICKSCOPE_CONSTANT uint highlight_quads = 2U;

#ifdef __cplusplus
static_assert(sizeof(HighlightData) == std::size_t{16} * highlight_quads);
#endif

PICKSCOPE_SHARED_END

#endif

/// What the culling shaders share with C++.
#ifndef PICKSCOPE_RENDER_CULL_PARAMS_HPP
#define PICKSCOPE_RENDER_CULL_PARAMS_HPP

#include "render/gpu_scene/records.hpp"

PICKSCOPE_SHARED_BEGIN

// The modes of culling, which are the variants of cull.comp. Each lists only clusters that touch the view frustum and
// that no slice plane cuts away.
PICKSCOPE_CONSTANT uint cull_all = 0U;      ///< All of those.
PICKSCOPE_CONSTANT uint cull_history = 1U;  ///< Occlusion culling, first phase: those that were visible last time.
PICKSCOPE_CONSTANT uint cull_rest = 2U;     ///< The second phase: the others, unless the depth pyramid hides them.
PICKSCOPE_CONSTANT uint cull_peeled = 3U;   ///< For depth peeling: those that may lie behind the layer before.

/// Its option: set a bit for each cluster, from which compact.comp then makes lists in the order of the ids.
PICKSCOPE_CONSTANT uint cull_to_bits = 1U << 0U;

/// For cull.comp. All are word offsets into the work buffer.
struct CullParams {
    uint history;
    uint pyramid;
    uint listed;
};

/// For compact.comp.
struct CompactParams {
    uint listed;  ///< As in `CullParams`.
    uint kind;
};

/// The depth pyramid's levels, not counting the pixels themselves: see pyramid.glsl.
PICKSCOPE_CONSTANT int pyramid_levels = 3;

// The variants of pyramid.comp: what it reads.
PICKSCOPE_CONSTANT uint pyramid_from_pixels = 0U;
PICKSCOPE_CONSTANT uint pyramid_from_level = 1U;

/// For pyramid.comp.
struct PyramidParams {
    uint pyramid;   ///< Its word offset in the work buffer.
    uint level;     ///< The one to build, from 1.
    uint key_mask;  ///< XORed with a depth's bits to give its key: 0 to keep the farthest, all ones for the nearest.
};

/// For indirect.comp.
struct IndirectParams {
    uint all_by_hardware;  ///< If not 0, the hardware draws every visible cluster, not only the large primitives.
};

/// The counters and indirect arguments of one kind of primitive. The work buffer starts with one for each kind.
struct WorkData {
    uint visible;    ///< The clusters that passed culling.
    uint large;      ///< The primitives that the compute rasteriser left to the hardware. It may exceed their list.
    uint drawn;      ///< The primitives that the hardware draws, counting the empty places in whole clusters.
    uint source;     ///< Where it finds them: one of the `from_` constants.
    uvec4 dispatch;  ///< The compute rasteriser's `VkDispatchIndirectCommand`.
    uvec4 draw;      ///< The hardware rasteriser's `VkDrawIndirectCommand`.
};

PICKSCOPE_CONSTANT uint work_words = 12U;

// What the hardware draws.
PICKSCOPE_CONSTANT uint from_list = 0U;      ///< The list of large primitives.
PICKSCOPE_CONSTANT uint from_clusters = 1U;  ///< The visible clusters, because the compute rasteriser did not run.
PICKSCOPE_CONSTANT uint from_overflow = 2U;  ///< The visible clusters, because the list of large primitives overflowed.

/// The vertices that the hardware draws for a primitive. Any but a triangle is covered by a quad of two triangles.
PICKSCOPE_FUNCTION uint vertices_per_primitive(uint kind) { return kind == triangle_kind ? 3U : 6U; }

#ifdef __cplusplus
static_assert(offsetof(WorkData, dispatch) == 16 && sizeof(WorkData) == std::size_t{4} * work_words);
#endif

PICKSCOPE_SHARED_END

#endif

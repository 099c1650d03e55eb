/// What the shaders that pose meshes share with C++.
///
/// The input slot holds a table of quads with the records, joints and morph targets of all the meshes. After it comes,
/// for each dispatch, a `DeformGroup` for each workgroup.
#ifndef PICKSCOPE_RENDER_DEFORM_PARAMS_HPP
#define PICKSCOPE_RENDER_DEFORM_PARAMS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// The variant of deform.comp is the number of sets of four joints that a vertex has. This one, the last, stands for
/// any greater number too, and blends them in a loop.
PICKSCOPE_CONSTANT uint many_sets = 3U;

// Its options: what some mesh needs posed besides its positions.
PICKSCOPE_CONSTANT uint deform_normals = 1U << 0U;
PICKSCOPE_CONSTANT uint deform_tangents = 1U << 1U;

/// For deform.comp and refit.comp.
struct DeformParams {
    uint first_group;  ///< Where this dispatch's `DeformGroup`s start in the input slot, in pairs of words.
    uint group_count;
};

/// What one workgroup does.
struct DeformGroup {
    uint record;      ///< The quad of its mesh's `DeformData` in the input slot.
    uint first_item;  ///< Its first vertex, or for refit.comp its first cluster.
};

/// A morph target that has a weight in this pose.
struct MorphTargetData {
    float weight;
    uint offsets;  ///< The quad of the data pool where its offsets start.
    uint stride;   ///< The quads for each vertex: the offset of its position, then of its normal, then of its tangent.
    uint spare;
};

/// One mesh to pose. Normals and tangents are word offsets into the data pool, or `none`. Other offsets are in quads.
struct DeformData {
    uint vertex_count;
    uint positions;       ///< In the geometry pool: where the posed positions go.
    uint rest_positions;  ///< In the geometry pool.
    uint skin;            ///< In the data pool: see `pack_skin`.

    uint sets;     ///< Of four joints, for each vertex. 0 if the mesh has no skin.
    uint joints;   ///< In the input slot: the three rows of each joint's transform.
    uint targets;  ///< In the input slot: a `MorphTargetData` for each.
    uint target_count;

    uint normals;
    uint rest_normals;
    uint tangents;
    uint rest_tangents;

    uint primitive_count;
    uint primitives;  ///< In the geometry pool: the sorted triangles.
    uint bounds;      ///< In the geometry pool: where the clusters' boxes go.
    uint spare;
};

#ifdef __cplusplus
static_assert(sizeof(DeformGroup) == 8 && sizeof(MorphTargetData) == 16 && sizeof(DeformData) == 64);
#endif

PICKSCOPE_SHARED_END

#endif

/// Features: the bits of specialisation constant 0, which say what the scene, the camera and the device have.
///
/// The software driver runs both sides of every branch, so a shader tests `HAS(feature)` to be compiled without the
/// code that the scene does not use. A switch that concerns only one pass is not a feature but an option of that pass:
/// see `Specialisation`.
#ifndef PICKSCOPE_RENDER_SHADER_INPUTS_FEATURES_HPP
#define PICKSCOPE_RENDER_SHADER_INPUTS_FEATURES_HPP

#include "render/gpu_scene/records.hpp"

PICKSCOPE_SHARED_BEGIN

// The kinds of primitive in the scene. The lowest `max_kinds` bits are kept for them.
PICKSCOPE_CONSTANT uint max_kinds = 4U;
PICKSCOPE_CONSTANT uint with_triangles = 1U << triangle_kind;
PICKSCOPE_CONSTANT uint with_spheres = 1U << sphere_kind;
PICKSCOPE_CONSTANT uint with_segments = 1U << segment_kind;
PICKSCOPE_CONSTANT uint with_any_kind = (1U << kind_count) - 1U;

// The device and the camera. `Job::specialise` sets these.
PICKSCOPE_CONSTANT uint with_texels = 1U << 4U;      ///< Buffers are read as texels, not by address.
PICKSCOPE_CONSTANT uint with_long_loops = 1U << 5U;  ///< Work is shaped for a CPU: few invocations that each do much.
PICKSCOPE_CONSTANT uint with_orthographic = 1U << 6U;

/// The scene has at most two draws, so an invocation loads their records before its loop and not at each pixel.
PICKSCOPE_CONSTANT uint with_preloaded_draws = 1U << 7U;

// The scene's geometry.
PICKSCOPE_CONSTANT uint with_planes = 1U << 8U;  ///< Slice planes.
PICKSCOPE_CONSTANT uint with_radii = 1U << 9U;   ///< Spheres that each have a radius of their own.

/// Some part has local origins (geometry/origins.hpp), so each vertex looks up its own.
PICKSCOPE_CONSTANT uint with_origins = 1U << 10U;

/// Replaces `with_origins` in the compute rasteriser: each cluster looks up one origin, and a primitive that has
/// another is left to the hardware.
PICKSCOPE_CONSTANT uint with_cluster_origins = 1U << 11U;

// How parts are coloured.
PICKSCOPE_CONSTANT uint with_smooth = 1U << 12U;          ///< Normals at vertices.
PICKSCOPE_CONSTANT uint with_scalars = 1U << 13U;         ///< Scalar or category quantities.
PICKSCOPE_CONSTANT uint with_colors = 1U << 14U;          ///< Colour quantities.
PICKSCOPE_CONSTANT uint with_uvs = 1U << 15U;             ///< Checkers, grids or scalar textures.
PICKSCOPE_CONSTANT uint with_color_textures = 1U << 16U;  ///< Colour quantities that are textures.
PICKSCOPE_CONSTANT uint with_edges = 1U << 17U;           ///< Wireframes, or data on a mesh's edges.
PICKSCOPE_CONSTANT uint with_polygons = 1U << 18U;        ///< Faces that are not triangles.
PICKSCOPE_CONSTANT uint with_matcaps = 1U << 19U;         ///< Matcaps other than the default, clay.
PICKSCOPE_CONSTANT uint with_opacity = 1U << 20U;         ///< Transparency.

// Parts that are shaded by a physically based material (`PbrData`), and what those materials have.
PICKSCOPE_CONSTANT uint with_pbr = 1U << 21U;
PICKSCOPE_CONSTANT uint with_pool_textures = 1U << 22U;  ///< Textures that shaders filter themselves.
PICKSCOPE_CONSTANT uint with_normal_textures = 1U << 23U;
PICKSCOPE_CONSTANT uint with_color_inputs = 1U << 24U;      ///< A colour quantity that multiplies the base colour.
PICKSCOPE_CONSTANT uint with_face_inputs = 1U << 25U;       ///< UVs or colours on corners or faces.
PICKSCOPE_CONSTANT uint with_masks = 1U << 26U;             ///< Alpha masks, which cut holes in triangles.
PICKSCOPE_CONSTANT uint with_sampled_textures = 1U << 27U;  ///< Textures that the hardware's samplers filter.
PICKSCOPE_CONSTANT uint with_textures = with_pool_textures | with_sampled_textures;

/// The features that `surface_at` in glsl/surface.glsl tests. A shader that calls it must be specialised for them.
PICKSCOPE_CONSTANT uint surface_features = with_any_kind | with_radii | with_origins | with_preloaded_draws;

#ifdef __cplusplus
static_assert(kind_count <= max_kinds && with_texels == 1U << max_kinds, "each kind needs a feature bit");
static_assert(draw_pickable >= max_kinds, "`kind_of` reads the kind from the bits below the flags of a draw");
#endif

PICKSCOPE_SHARED_END

#endif

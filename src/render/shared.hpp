/// The structs and constants that C++ and GLSL both read. Each is defined here and nowhere else.
#ifndef PICKSCOPE_RENDER_SHARED_HPP
#define PICKSCOPE_RENDER_SHARED_HPP

#include "render/gpu_scene/records.hpp"
#include "render/look_data.hpp"

PICKSCOPE_SHARED_BEGIN

PICKSCOPE_CONSTANT uint group_size = 64U;
PICKSCOPE_CONSTANT uint max_planes = 8U;
PICKSCOPE_CONSTANT uint long_run = 2048U;  ///< The width of a workgroup's pixels `with_long_loops`.
PICKSCOPE_CONSTANT uint hands = 16U;       ///< See `dealt` in compute.glsl.

/// A perspective sample's depth is this over its view z, which no sample is nearer than. An orthographic one's is this
/// over z plus this, as its z may be 0. Either way greater is nearer, and 0 is the background.
PICKSCOPE_CONSTANT float nearest_z = 1.0F / 4294967296.0F;

/// Nothing farther from the eye is drawn. A triangle's plane takes the cube of a length, which must fit a float.
PICKSCOPE_CONSTANT float farthest_z = 1099511627776.0F;

/// How many pixels a tile of a large image is drawn with on each side: see tiles.hpp.
PICKSCOPE_CONSTANT int tile_margin = 128;

// The slots that buffers are bound to.
PICKSCOPE_CONSTANT uint geometry_slot = 0U;    ///< The pool of positions, primitives and cluster bounds.
PICKSCOPE_CONSTANT uint data_slot = 1U;        ///< The pool of quantities and of the tables that shading needs.
PICKSCOPE_CONSTANT uint draws_slot = 2U;       ///< A `DrawData` for each draw.
PICKSCOPE_CONSTANT uint clusters_slot = 3U;    ///< The draw of each cluster.
PICKSCOPE_CONSTANT uint materials_slot = 4U;   ///< A `MaterialData` for each part.
PICKSCOPE_CONSTANT uint work_slot = 5U;        ///< Three `WorkData`, the visible clusters, the large primitives.
PICKSCOPE_CONSTANT uint visibility_slot = 6U;  ///< For each pixel of the window: an id, then a depth's bits.
PICKSCOPE_CONSTANT uint input_slot = 7U;       ///< These three are each pass's own.
PICKSCOPE_CONSTANT uint extra_slot = 8U;
PICKSCOPE_CONSTANT uint output_slot = 9U;
PICKSCOPE_CONSTANT uint lights_slot = work_slot;  ///< While shading: see lights/lists.glsl.

// Features: bits of specialisation constant 0. The software driver runs both sides of every branch, so a shader holds
// only what the scene uses.
PICKSCOPE_CONSTANT uint with_triangles = 1U << triangle_kind;
PICKSCOPE_CONSTANT uint with_spheres = 1U << sphere_kind;
PICKSCOPE_CONSTANT uint with_segments = 1U << segment_kind;
PICKSCOPE_CONSTANT uint with_texels = 1U << 3U;      ///< Read buffers as texels, not by address.
PICKSCOPE_CONSTANT uint with_long_loops = 1U << 4U;  ///< Few invocations that each do much, as suits a CPU.
PICKSCOPE_CONSTANT uint with_planes = 1U << 5U;
PICKSCOPE_CONSTANT uint with_radii = 1U << 6U;  ///< Spheres of their own sizes.
PICKSCOPE_CONSTANT uint with_peeling = 1U << 7U;
PICKSCOPE_CONSTANT uint with_smooth = 1U << 8U;
PICKSCOPE_CONSTANT uint with_scalars = 1U << 9U;
PICKSCOPE_CONSTANT uint with_colors = 1U << 10U;
PICKSCOPE_CONSTANT uint with_uvs = 1U << 11U;
PICKSCOPE_CONSTANT uint with_edges = 1U << 12U;     ///< Wireframes, or data on a mesh's edges.
PICKSCOPE_CONSTANT uint with_polygons = 1U << 13U;  ///< Faces that are not triangles.
PICKSCOPE_CONSTANT uint with_matcaps = 1U << 14U;   ///< Others than clay.
PICKSCOPE_CONSTANT uint with_opacity = 1U << 15U;
PICKSCOPE_CONSTANT uint with_tone_map = 1U << 16U;
PICKSCOPE_CONSTANT uint with_limit = 1U << 17U;          ///< Keep only samples in front of those in the extra slot.
PICKSCOPE_CONSTANT uint with_optical_depth = 1U << 18U;  ///< Sum all samples' `DrawData::optical_depth` in the output.

PICKSCOPE_CONSTANT uint with_orthographic = 1U << 19U;
PICKSCOPE_CONSTANT uint with_two_draws = 1U << 30U;  ///< Or one. Long loops then read their records only once.

PICKSCOPE_CONSTANT uint with_materials = 1U << 20U;  ///< Parts that are shaded by a `PbrData`. Some of which have:
PICKSCOPE_CONSTANT uint with_textures = 1U << 21U;
PICKSCOPE_CONSTANT uint with_normal_textures = 1U << 22U;
PICKSCOPE_CONSTANT uint with_color_inputs = 1U << 23U;
PICKSCOPE_CONSTANT uint with_face_inputs = 1U << 24U;  ///< UVs or colours on corners or faces.
PICKSCOPE_CONSTANT uint with_lights = 1U << 25U;       ///< `PassData::own.w` then stands for `long_run`.
PICKSCOPE_CONSTANT uint with_masks = 1U << 26U;
PICKSCOPE_CONSTANT uint with_color_textures = 1U << 27U;  ///< Colour quantities that are textures.

/// Some part has local origins (geometry/origins.hpp), so each vertex looks up its own.
PICKSCOPE_CONSTANT uint with_origins = 1U << 28U;

/// In its place, for the compute rasteriser: a cluster looks up one origin, and what has another goes to the hardware.
PICKSCOPE_CONSTANT uint with_cluster_origins = 1U << 29U;

// Which clusters in the window a culling pass lists.
PICKSCOPE_CONSTANT uint cull_all = 0U;
PICKSCOPE_CONSTANT uint cull_in_order = 1U;  ///< All, by id and with gaps, since a depth test settles ties by order.
PICKSCOPE_CONSTANT uint cull_history = 2U;   ///< Those that passed the last occlusion test.
PICKSCOPE_CONSTANT uint cull_rest = 3U;      ///< The others that pass it now.
PICKSCOPE_CONSTANT uint cull_peeled = 4U;    ///< Those that may lie behind a pixel of the layer before.

// The planes of the canvas. Colours are linear, tone-mapped and premultiplied.
PICKSCOPE_CONSTANT uint color_plane = 0U;     ///< The sum over samples of what shows of the opaque surfaces.
PICKSCOPE_CONSTANT uint surface_plane = 1U;   ///< Their normal and their z.
PICKSCOPE_CONSTANT uint darkness_plane = 2U;  ///< The share of their light that is lost; below 0, a gain.
PICKSCOPE_CONSTANT uint layer_plane = 3U;     ///< The sum over samples of the transparent surfaces.
PICKSCOPE_CONSTANT uint backdrop_plane = 4U;  ///< The ground over the background.
PICKSCOPE_CONSTANT uint cover_plane = 5U;     ///< The alpha of this sample's layers. Then occlusion's scratch space.
PICKSCOPE_CONSTANT uint plane_count = 6U;

// Where shading writes.
PICKSCOPE_CONSTANT uint shade_to_image = 0U;
PICKSCOPE_CONSTANT uint shade_to_canvas = 1U;
PICKSCOPE_CONSTANT uint shade_to_layer = 2U;
PICKSCOPE_CONSTANT uint shade_to_only_layer = 3U;

// Bits of `PassData::own.x` for `shade_to_canvas`.
PICKSCOPE_CONSTANT uint shade_keeps_surface = 1U;
PICKSCOPE_CONSTANT uint shade_under_layers = 2U;

/// Keep the `PassData::own.x` samples behind each pixel's nearest as well, in order.
PICKSCOPE_CONSTANT uint with_deeper = 1U << 31U;
PICKSCOPE_CONSTANT uint max_deeper = 7U;

// The planes that a picture has besides its colour.
PICKSCOPE_CONSTANT uint compose_darkness = 1U;
PICKSCOPE_CONSTANT uint compose_layers = 2U;
PICKSCOPE_CONSTANT uint compose_backdrop = 4U;

// Values of `ToneMap` and `Ground`.
PICKSCOPE_CONSTANT uint tone_soft = 1U;
PICKSCOPE_CONSTANT uint tone_filmic = 2U;
PICKSCOPE_CONSTANT uint ground_shadow = 2U;
PICKSCOPE_CONSTANT uint ground_reflection = 3U;

PICKSCOPE_CONSTANT uint shadow_size = 256U;
PICKSCOPE_CONSTANT float optical_depth_steps = 4096.0F;

/// What is the same for every pass of one camera.
struct FrameData {
    vec4 lens;                ///< Focal lengths and centre, in pixels.
    vec4 planes[max_planes];  ///< A point p is kept if dot(xyz, p) + w >= 0.
    uvec4 first_cluster;      ///< Of each kind, then the number of clusters.
    ivec4 window;             ///< The part of the image that is drawn: x, y, width and height.
    vec2 size;                ///< Of the image.
    vec2 clip;                ///< The least and greatest z that is drawn.
    uint large_capacity;      ///< Of each kind's list of large primitives.
    float subpixels;          ///< Vertices snap to so many steps a pixel.
    float guard;              ///< How far the hardware's viewport reaches past the window, in pixels.
    uint small_extent;        ///< The compute rasteriser takes boxes with no side longer than this,
    uint small_area;          ///< and no more pixels than this.
};

/// The push constants.
struct PassData {
    ivec4 window;  ///< The x, y, width and height of the pixels that the pass works on.
    vec2 jitter;   ///< Added to the lens's centre.
    uint require;  ///< The flags that a draw must have,
    uint forbid;   ///< and those it must not.
    uvec4 own;     ///< Each pass gives these its own meaning.
};

PICKSCOPE_CONSTANT uint tile_size = 16U;  ///< The side of the squares of pixels that lights are culled into.

/// What lights one shading pass. Lists are word offsets into the lights slot.
struct LightingData {
    vec4 sky_x;  ///< The environment's axes in view space. The first w is its intensity.
    vec4 sky_y;
    vec4 sky_z;

    uint environment;  ///< A quad of the data pool.
    uint count;        ///< Of lights.
    uint bands;
    uint tiles;  ///< `none` if lights are not culled.

    uint columns;   ///< Of tiles.
    uint capacity;  ///< Of a tile's list.
    uint spare_a;
    uint spare_b;
};

/// A light in view space.
struct LightData {
    vec4 bounds;    ///< A sphere around all that it reaches.
    vec4 position;  ///< With a w of 0: the direction toward it.
    vec4 color;     ///< What arrives at a distance of 1. w is 1 over the square of its range.
    vec4 cone;      ///< Of the direction toward it: from 0 at a spot light's outer angle to 1 at its inner one.
};

// The levels of an environment: see `pack_environment`.
PICKSCOPE_CONSTANT uint environment_levels = 6U;
PICKSCOPE_FUNCTION uint environment_side(uint level) { return level == 0U ? 256U : level == 1U ? 64U : 32U; }
PICKSCOPE_FUNCTION uint environment_start(uint level) {
    return level < 2U ? level * 257U * 257U : 257U * 257U + 65U * 65U + (level - 2U) * 33U * 33U;
}

PICKSCOPE_CONSTANT uint many_sets = 3U;  ///< A skin of so many sets of four joints, or more, is blended in a loop.

/// One mesh to pose. Normals and tangents are counted in words, or `none`, and all else in quads.
struct DeformData {
    uint vertex_count;
    uint positions;
    uint rest_positions;
    uint skin;  ///< See `pack_skin`.

    uint sets;
    uint joints;   ///< In the input slot: the three rows of each.
    uint targets;  ///< There too: for each, its weight's bits, its offsets in the data pool, and their stride.
    uint target_count;

    uint normals;
    uint rest_normals;
    uint tangents;
    uint rest_tangents;

    uint primitive_count;
    uint primitives;
    uint bounds;
    uint spare;
};

// The points of a triangle that a region tests.
PICKSCOPE_CONSTANT uint anchor_centers = 0U;
PICKSCOPE_CONSTANT uint anchor_vertices = 1U;
PICKSCOPE_CONSTANT uint anchor_edges = 2U;

PICKSCOPE_CONSTANT uint mark_selected = 1U;
PICKSCOPE_CONSTANT uint mark_hovered = 2U;

/// What is highlighted in one draw. Each of the first five is a table of bits in the data pool, or `none`.
struct HighlightData {
    uint elements;  ///< What the primitives stand for.
    uint vertices;
    uint corners;
    uint halfedges;

    uint edges;
    uint edge_of_halfedge;
    uint hovered_domain;  ///< One of the `on_` constants, or `none`.
    uint hovered;
};

/// The counters and indirect arguments of one kind of primitive.
struct WorkData {
    uint visible;  ///< Clusters that passed culling.
    uint large;    ///< Primitives left to the hardware. If more than the list holds, it draws the visible clusters.
    uint drawn;    ///< The primitives or cluster slots that the hardware draws.
    uint source;   ///< One of the `from_` constants.
    uvec4 dispatch;
    uvec4 draw;
};

// What the hardware draws.
PICKSCOPE_CONSTANT uint from_list = 0U;      ///< The list of large primitives.
PICKSCOPE_CONSTANT uint from_clusters = 1U;  ///< The visible clusters, of which the compute rasteriser drew nothing.
PICKSCOPE_CONSTANT uint from_overflow = 2U;  ///< The same, since the list was too short for what it left.

PICKSCOPE_CONSTANT uint lighting_quads = 5U;
PICKSCOPE_CONSTANT uint light_quads = 4U;
PICKSCOPE_CONSTANT uint work_words = 12U;

#ifdef __cplusplus
static_assert(offsetof(FrameData, first_cluster) == 144 && offsetof(FrameData, size) == 176 &&
              sizeof(FrameData) == 212);
static_assert(offsetof(PassData, own) == 32 && sizeof(PassData) == 48);
static_assert(sizeof(LightingData) == std::size_t{16} * lighting_quads &&
              sizeof(LightData) == std::size_t{16} * light_quads);
static_assert(sizeof(DeformData) == 64);
static_assert(sizeof(HighlightData) == 32);
static_assert(offsetof(WorkData, dispatch) == 16 && sizeof(WorkData) == std::size_t{4} * work_words);
#endif

PICKSCOPE_SHARED_END

#endif

/// The records in which shaders read the scene: draws, clusters, materials and textures. C++ and GLSL both include it.
///
/// A field that names an array holds where that starts in its pool, in quads of 16 bytes or words of 4.
#ifndef PICKSCOPE_RENDER_GPU_SCENE_RECORDS_HPP
#define PICKSCOPE_RENDER_GPU_SCENE_RECORDS_HPP

#include "render/shader_types.hpp"

PICKSCOPE_SHARED_BEGIN

/// How many primitives are culled together. A cluster is a run of so many in a part's sorted order.
PICKSCOPE_CONSTANT uint cluster_size = 128U;

// The kinds of `scene::Primitive`. Tables and loops go by `kind_count`, and a draw's flags have room for four.
PICKSCOPE_CONSTANT uint triangle_kind = 0U;
PICKSCOPE_CONSTANT uint sphere_kind = 1U;
PICKSCOPE_CONSTANT uint segment_kind = 2U;
PICKSCOPE_CONSTANT uint kind_count = segment_kind + 1U;

// Bits of `DrawData::flags`, each read as "this draw is ...". The two lowest hold the kind of primitive.
PICKSCOPE_CONSTANT uint draw_pickable = 1U << 2U;
PICKSCOPE_CONSTANT uint draw_mirrored = 1U << 3U;
PICKSCOPE_CONSTANT uint draw_culls_back = 1U << 4U;
PICKSCOPE_CONSTANT uint draw_pixel_radius = 1U << 5U;
PICKSCOPE_CONSTANT uint draw_transparent = 1U << 6U;
PICKSCOPE_CONSTANT uint draw_transparent_unpickable = 1U << 7U;  ///< Transparent and not pickable.
PICKSCOPE_CONSTANT uint draw_hidden = 1U << 8U;                  ///< Left out of every pass of this view.

/// One instance of one part. Its ids start at `first_cluster * cluster_size`, one for each sorted primitive.
/// Its arrays are in the geometry pool, and are given by their first quad unless a field says otherwise.
struct DrawData {
    vec4 view_x;  ///< The rows of the transform to view space, for an offset from its first origin.
    vec4 view_y;
    vec4 view_z;

    vec3 center;        ///< Of a box around it, from its first origin.
    uint first_origin;  ///< The quad in the draws slot where its origins start, in view space. w is -1 if too far.
    vec3 half_size;
    uint origin_bits;  ///< How many low bits of the w of each position or sphere hold the number of its origin.

    uint first_cluster;
    uint count;       ///< Of primitives.
    uint primitives;  ///< Sorted. A triangle or segment is its vertices and a sphere its centre; w is its own number.
    uint positions;   ///< In the user's order. w is the radius factor, or negative if the position is not finite.

    uint flags;
    uint planes;  ///< A bit for each plane that cuts it.
    uint radius;  ///< A float's bits.
    uint radii;   ///< Spheres: the word where their radius factors start, or `none`.

    uint bounds;         ///< A `ClusterData` for each cluster.
    uint material;       ///< The index of its `MaterialData`.
    uint optical_depth;  ///< -log2(1 - opacity), in `optical_depth_steps`.
    uint spare;
};

/// `DrawData::optical_depth` is a fixed-point number, with so many steps to 1.
PICKSCOPE_CONSTANT float optical_depth_steps = 4096.0F;

/// The box around one cluster.
struct ClusterData {
    vec3 center;
    uint origins;    ///< Low 16 bits: the origin that `center` is an offset from. High 16: that of its middle vertex.
    vec3 half_size;  ///< Negative if nothing in it is drawn.
    uint spare;
};

/// The half size of a box too large for float32. Such a box is never culled.
PICKSCOPE_CONSTANT float boundless_size = 1e30F;

// What a part is coloured by: `MaterialData::coloring`.
PICKSCOPE_CONSTANT uint by_nothing = 0U;
PICKSCOPE_CONSTANT uint by_scalar = 1U;
PICKSCOPE_CONSTANT uint by_category = 2U;
PICKSCOPE_CONSTANT uint by_color = 3U;
PICKSCOPE_CONSTANT uint by_checker = 4U;
PICKSCOPE_CONSTANT uint by_grid = 5U;
PICKSCOPE_CONSTANT uint by_texture = 6U;
PICKSCOPE_CONSTANT uint by_pbr = 7U;

// Which elements a quantity has its values on: `MaterialData::domain`.
PICKSCOPE_CONSTANT uint on_vertices = 0U;  ///< Also points and nodes.
PICKSCOPE_CONSTANT uint on_elements = 1U;  ///< What each primitive stands for.
PICKSCOPE_CONSTANT uint on_corners = 2U;
PICKSCOPE_CONSTANT uint on_halfedges = 3U;
PICKSCOPE_CONSTANT uint on_edges = 4U;
PICKSCOPE_CONSTANT uint on_texels = 5U;

/// How any part looks; only one that is `by_pbr` has a physically based material too.
/// Colours are 8-bit sRGB. Tables are word offsets into the data pool, or `none`.
struct MaterialData {
    vec4 scale;  ///< Scalars: the range's start, 1 / its width, 1 / the isolines' spacing, their phase.
                 ///< Checkers and grids: z is 1 / the size of a cell.

    uint color;
    uint back_color;  ///< 0 if back faces look like the front.
    uint edge_color;
    uint edge_width;  ///< A float's bits.

    uint coloring;  ///< A `by_` constant.
    uint domain;    ///< An `on_` constant.
    uint values;    ///< Of the quantity that colours it.
    uint nan_color;

    uint colormap;
    uint colormap_size;
    uint normals;   ///< Of the vertices.
    uint elements;  ///< The element of each primitive.

    uint corners;          ///< The three corners of each triangle. `none` if all faces are triangles.
    uint face_offsets;     ///< The first corner of each face.
    uint corner_vertices;  ///< The vertex of each corner.
    uint edges;            ///< The edge of each halfedge.

    uint uvs;
    uint uv_domain;
    uint texture_width;
    uint texture_height;

    uint opacity;  ///< A float's bits.
    uint opacities;
    uint opacity_domain;
    uint faces;  ///< With `corners`: the face of each triangle.

    uint matcap;  ///< Counted in quads. `none` for clay.
    uint matcap_width;
    uint matcap_height;
    uint tangents;  ///< Of the vertices, for a normal texture.

    uint pbr;  ///< The quad of a `PbrData`, or `none`. The next three are the quantities that it reads.
    uint first_uvs;
    uint second_uvs;
    uint colors;

    uint input_domains;  ///< The `on_` constants of those three, a byte each.
    uint spare_a;
    uint spare_b;
    uint spare_c;
};

/// In a packed tangent: the bitangent is the negative of `cross(normal, tangent)`.
PICKSCOPE_CONSTANT uint tangent_flip_bit = 1U << 31U;

// The textures of a material, numbered as `scene::texture_slots`.
PICKSCOPE_CONSTANT uint base_color_texture = 0U;
PICKSCOPE_CONSTANT uint metallic_roughness_texture = 1U;
PICKSCOPE_CONSTANT uint normal_texture = 2U;
PICKSCOPE_CONSTANT uint occlusion_texture = 3U;
PICKSCOPE_CONSTANT uint emissive_texture = 4U;

/// A `Material` in the data pool, with linear colours. A `TextureData` for each of its slots follows.
struct PbrData {
    vec4 base_color;
    vec4 emissive;  ///< w is the alpha below which there is a hole.
    vec4 factors;   ///< Roughness, metallic, the normal texture's scale, the occlusion's strength.
    uint textures;  ///< A bit for each slot that is used.
    uint blends;    ///< 1 if its alpha makes it transparent.
    uint unlit;
    uint spare;
};

// Bits of `TextureData::flags`. The first two are for u, and the bit above each is for v.
PICKSCOPE_CONSTANT uint texture_repeats = 1U << 0U;
PICKSCOPE_CONSTANT uint texture_mirrors = 1U << 2U;
PICKSCOPE_CONSTANT uint texture_magnifies_nearest = 1U << 4U;
PICKSCOPE_CONSTANT uint texture_minifies_nearest = 1U << 5U;
PICKSCOPE_CONSTANT uint texture_mipmapped = 1U << 6U;
PICKSCOPE_CONSTANT uint texture_one_level = 1U << 7U;  ///< The nearest one, not a blend of two.
PICKSCOPE_CONSTANT uint texture_srgb = 1U << 8U;       ///< Texels are made linear before they are blended.
PICKSCOPE_CONSTANT uint texture_second_uvs = 1U << 9U;
PICKSCOPE_CONSTANT uint texture_sampled = 1U << 10U;  ///< The hardware's samplers read it, as a `SampledImage`.
PICKSCOPE_CONSTANT uint texture_number_shift = 16U;   ///< The bits from here up are that image's number.

/// One texture of a material: its image, how UVs map onto that, and how it is filtered.
struct TextureData {
    vec4 image_x;  ///< The rows of `scene::image_from_uv`.
    vec4 image_y;
    uint texels;  ///< See `pack_texture`. A sampled image is in the pool too only if it is an alpha mask.
    uint width;
    uint height;
    uint flags;
};

// The sizes of the records, in quads.
PICKSCOPE_CONSTANT uint draw_quads = 8U;
PICKSCOPE_CONSTANT uint material_quads = 10U;
PICKSCOPE_CONSTANT uint pbr_quads = 4U;
PICKSCOPE_CONSTANT uint texture_quads = 3U;

#ifdef __cplusplus
static_assert(kind_count <= draw_pickable, "the kind of primitive must fit below a draw's flags");
static_assert(sizeof(ClusterData) == 32);
static_assert(offsetof(DrawData, first_cluster) == 80 && sizeof(DrawData) == std::size_t{16} * draw_quads);
static_assert(offsetof(MaterialData, color) == 16 && sizeof(MaterialData) == std::size_t{16} * material_quads);
static_assert(sizeof(PbrData) == std::size_t{16} * pbr_quads && sizeof(TextureData) == std::size_t{16} * texture_quads);
#endif

PICKSCOPE_SHARED_END

#endif

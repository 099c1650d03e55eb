/// Converts the scene's arrays to the formats that shaders read, which records.hpp describes.
///
/// Each `pack_` function returns an array in the store. It converts nothing if the store has that array already, and
/// otherwise the conversion runs at the next `Store::flush`, on all cores.
#pragma once

#include <algorithm>

#include "render/gpu_scene/layout.hpp"
#include "render/gpu_scene/records.hpp"
#include "render/gpu_scene/store.hpp"

namespace pickscope::render {

/// A `Pool::Fill` that stores `item(i)` for each i. The recipe's sources keep alive what `item` points to.
template <class Item>
Pool::Fill each(Item item) {
    return [item = std::move(item)](void* out, std::size_t begin, std::size_t end) {
        auto* items = static_cast<decltype(item(0))*>(out);
        for (std::size_t i = begin; i < end; ++i) *items++ = item(i);
    };
}

/// The array whose item i is `item(i)`.
template <class Item>
ResidentPtr pack(Store& store, Store::Recipe recipe, Item item) {
    recipe.item_bytes = sizeof(item(0));
    return store.get(recipe, [&] { return each(item); });
}

/// A scalar is stored as the float32 `(value - origin) / unit`. Both suit the range that is shown, so neither a no-data
/// value, nor a large offset as time stamps have, nor float32's limits cost the colours any precision.
struct ScalarScale {
    explicit ScalarScale(const scene::QuantityState& scalar);

    /// The unit is a power of two, so this rounds as the difference would, and cannot overflow where that could.
    [[nodiscard]] double stored(double value) const { return value * per_unit - origin * per_unit; }

    double origin = 0;
    double per_unit = 1;
};

/// From 0 to 1 to the nearest of 0 to 255. NaN gives 0.
inline std::uint32_t to_byte(double share) {
    return static_cast<std::uint32_t>(share > 0 ? std::min(share, 1.0) * 255 + 0.5 : 0);
}

/// 8-bit RGBA, with red in the low byte.
std::uint32_t pack_color(const Color& color);

// For the geometry pool. Positions are float32 offsets from the layout's origins.

/// A quad for each position: see `DrawData::positions`.
ResidentPtr pack_positions(Store& store, const Layout& layout, const Shared<std::vector<float>>& radii);

/// A float for each sphere: the factor on the part's radius.
ResidentPtr pack_radii(Store& store, const scene::Part& part);

/// A quad for each primitive, in the layout's order: see `DrawData::primitives`.
ResidentPtr pack_primitives(Store& store, const Layout& layout);

/// A `ClusterData` for each cluster.
ResidentPtr pack_bounds(Store& store, const Layout& layout);

/// A box as shaders read it, from an origin, and grown by what rounding may take off it.
ClusterData to_cluster_data(const geometry::Box& box, const glm::dvec3& origin);

// For the data pool.

/// An array of integers, as it is.
ResidentPtr pack_words(Store& store, const Shared<geometry::Indices>& words);

// A word for each vertex: its unit direction as ten signed bits a component, as `pack_direction` in directions.glsl
// makes it. A tangent also has `tangent_flip_bit` where its w is negative.

/// Normals computed from the triangles, either at rest or `posed`.
ResidentPtr pack_normals(Store& store, const scene::Part& triangles, bool posed);
ResidentPtr pack_normals(Store& store, const Shared<geometry::Table>& normals);
ResidentPtr pack_tangents(Store& store, const Shared<geometry::Table>& tangents);

/// `Part::edge_of_each_joint`.
ResidentPtr pack_edge_of_each_joint(Store& store, const scene::Part& joints);

/// A float for each value, by its `ScalarScale`, or `none` for NaN.
ResidentPtr pack_scalars(Store& store, const scene::QuantityState& scalar);

/// A word for each value: the number of its colour in the colour map, or `none` if it is not finite.
ResidentPtr pack_categories(Store& store, const scene::QuantityState& scalar);

/// A word for each colour, as `pack_color` makes it.
ResidentPtr pack_colors(Store& store, const scene::QuantityState& colors);
ResidentPtr pack_colormap(Store& store, const Shared<Colormap>& colormap);

/// A float for each value, clamped to between 0 and 1. NaN is opaque.
ResidentPtr pack_opacities(Store& store, const scene::QuantityState& scalar);

/// A quad for each texel, with a word for each of the matcap's four images. A channel is the square root of its linear
/// value, in ten bits.
ResidentPtr pack_matcap(Store& store, const Shared<Matcap>& matcap);

/// Two floats for each row. A UV that is not finite becomes (0, 0).
ResidentPtr pack_uvs(Store& store, const Shared<geometry::Table>& uvs);

}  // namespace pickscope::render

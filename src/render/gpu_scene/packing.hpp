/// Scene arrays in the forms that shaders read: see `DrawData` and `MaterialData`.
#pragma once

#include <algorithm>

#include "render/gpu_scene/layout.hpp"
#include "render/gpu_scene/records.hpp"
#include "render/gpu_scene/store.hpp"

namespace pickscope::render {

/// A fill that stores `item(i)` for each i. The recipe's sources keep alive what `item` points to.
template <class Item>
Pool::Fill each(Item item) {
    return [item = std::move(item)](void* out, std::size_t begin, std::size_t end) {
        auto* items = static_cast<decltype(item(0))*>(out);
        for (std::size_t i = begin; i < end; ++i) *items++ = item(i);
    };
}

/// An array of such items.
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

std::uint32_t pack_color(const Color& color);

// For the geometry pool. Positions are float32 offsets from the layout's origins.

ResidentPtr pack_positions(Store& store, const Layout& layout, const Shared<std::vector<float>>& radii);
ResidentPtr pack_radii(Store& store, const scene::Part& part);
ResidentPtr pack_primitives(Store& store, const Layout& layout);
ResidentPtr pack_bounds(Store& store, const Layout& layout);

/// A box as shaders read it, from an origin, and grown by what rounding may take off it.
ClusterData to_cluster_data(const geometry::Box& box, const glm::dvec3& origin);

// For the data pool.

ResidentPtr pack_words(Store& store, const Shared<geometry::Indices>& words);

// A word for each vertex: its unit direction as ten signed bits a component, as `pack_direction` in canvas.glsl makes
// it. A tangent also has `tangent_flip_bit` where its w is negative.

ResidentPtr pack_normals(Store& store, const scene::Part& triangles, bool posed);
ResidentPtr pack_normals(Store& store, const Shared<geometry::Table>& normals);
ResidentPtr pack_tangents(Store& store, const Shared<geometry::Table>& tangents);

/// For each node of a curve network, one of the edges that meet there; edge 0 if none does.
ResidentPtr pack_edge_of_node(Store& store, const scene::StructureState& curves);

ResidentPtr pack_scalars(Store& store, const scene::QuantityState& scalar);
ResidentPtr pack_categories(Store& store, const scene::QuantityState& scalar);
ResidentPtr pack_colors(Store& store, const scene::QuantityState& colors);
ResidentPtr pack_opacities(Store& store, const scene::QuantityState& scalar);
ResidentPtr pack_matcap(Store& store, const Shared<Matcap>& matcap);
ResidentPtr pack_uvs(Store& store, const Shared<geometry::Table>& uvs);
ResidentPtr pack_colormap(Store& store, const Shared<Colormap>& colormap);

}  // namespace pickscope::render

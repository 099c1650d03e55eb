/// Scene arrays in the forms that shaders read: see `DrawData` and `MaterialData`.
#pragma once

#include <algorithm>

#include "render/store.hpp"
#include "scene/state.hpp"

namespace pickscope::render {

using scene::Shared;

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

/// Stored positions are float32 offsets from this point.
inline glm::dvec3 origin_of(const scene::Part& part) { return part.bounds().center(); }

/// Stored scalars are float32 offsets from this value, so that time stamps and the like keep their precision.
inline double origin_of(const scene::QuantityState& scalar) { return scalar.data_range[0]; }

/// From 0 to 1 to the nearest of 0 to 255. NaN gives 0.
inline std::uint32_t to_byte(double share) {
    return static_cast<std::uint32_t>(share > 0 ? std::min(share, 1.0) * 255 + 0.5 : 0);
}

std::uint32_t pack_color(const Color& color);

// For the geometry pool. `order` is the part's primitives, sorted into clusters.

ResidentPtr pack_positions(Store& store, const scene::Part& part);
ResidentPtr pack_radii(Store& store, const scene::Part& part);
ResidentPtr pack_primitives(Store& store, const scene::Part& part, const Shared<geometry::Indices>& order);
ResidentPtr pack_bounds(Store& store, const scene::Part& part, const Shared<geometry::Indices>& order);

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

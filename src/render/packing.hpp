/// Scene arrays in the forms that shaders read: see `DrawData` and `MaterialData`.
#pragma once

#include "render/store.hpp"
#include "scene/state.hpp"

namespace pickscope::render {

using scene::Shared;

/// Stored positions are float32 offsets from this point.
inline glm::dvec3 origin_of(const scene::Part& part) { return part.positions->bounds().center(); }

/// Stored scalars are float32 offsets from this value, so that time stamps and the like keep their precision.
inline double origin_of(const scene::QuantityState& scalar) { return scalar.data_range[0]; }

std::uint32_t pack_color(const Color& color);

// For the geometry pool. `order` is the part's primitives, sorted into clusters.

ResidentPtr pack_positions(Store& store, const scene::Part& part);
ResidentPtr pack_radii(Store& store, const scene::Part& part);
ResidentPtr pack_primitives(Store& store, const scene::Part& part, const Shared<geometry::Indices>& order);
ResidentPtr pack_bounds(Store& store, const scene::Part& part, const Shared<geometry::Indices>& order);

// For the data pool.

ResidentPtr pack_words(Store& store, const Shared<geometry::Indices>& words);
ResidentPtr pack_normals(Store& store, const scene::Part& triangles);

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

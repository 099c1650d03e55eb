/// What picks and regions need to know of volume meshes and grids.
#pragma once

#include "base/bits.hpp"
#include "pick/regions/region.hpp"
#include "pick/resolve.hpp"

namespace pickscope::pick {

/// The vertex that a pick reports for a spot in a cell. On a face of the cell it is that face's nearest, in pixels.
/// Inside the cell, where no vertex is seen, it is the nearest in space.
std::uint32_t nearest_in_cell(const Spot& spot, const geometry::Projection* projection);

/// Turns a hit's `vertices` and `weights` from those of a part's own points into the user's.
void spread_weights(const scene::Part& part, Hit& hit);

/// The (i, j, k) of a grid's cell or node.
Index3 place_in_grid(const scene::StructureState& grid, Element kind, std::uint32_t index);

/// Adds the cells whose centre is in a region, or their vertices that are, whether or not they are on the surface.
/// What is hidden or cut away does not count.
void select_inside(const Sample& volume, const geometry::Projection& projection, const Region& region, Element kind,
                   base::Bits& bits);

}  // namespace pickscope::pick

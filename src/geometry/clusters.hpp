#pragma once

#include "geometry/table.hpp"

namespace pickscope::geometry {

/// The numbers of primitives along a Morton curve through their centres, so that each run of them is compact in space.
/// A primitive is `stride` entries of `indices`, or one position if that is null. Equal centres keep their order.
Indices spatial_order(const Positions& positions, const Indices* indices, std::size_t stride);

}  // namespace pickscope::geometry

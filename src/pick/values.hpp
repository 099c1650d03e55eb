/// The values of a structure's quantities, and of its material's inputs, at a point on one of its primitives.
#pragma once

#include <pickscope/hit.hpp>

#include "pick/intersection.hpp"

namespace pickscope::pick {

/// Fills in `Hit::values` and `Hit::integers`. It reads the `face`, `edge` and `halfedge` that are already there.
void add_values(const PrimitiveRef& ref, const Intersection& intersection, Hit& hit);

/// `Hit::uv` at an intersection.
std::optional<Vec2> uv_at(const PrimitiveRef& ref, const Intersection& intersection);

/// Whether an intersection with a part that has an alpha mask lies in one of its holes.
bool in_hole(const PrimitiveRef& ref, const Intersection& intersection);

}  // namespace pickscope::pick

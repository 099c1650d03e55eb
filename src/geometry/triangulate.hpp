/// Splitting polygons into triangles.
#pragma once

#include "geometry/polygons.hpp"

namespace pickscope::geometry {

/// Cuts each face into triangles, as it looks along its own normal.
///
/// A face may be concave or bent, repeat vertices, touch itself, and reach holes over bridges of no width. A convex
/// one becomes a fan from its first corner. One that crosses itself, has no area or has a position that is not finite
/// still gets its n - 2 triangles, but they may overlap.
Triangulation triangulate(const Polygons& polygons, const Positions& positions);

}  // namespace pickscope::geometry

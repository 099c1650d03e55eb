/// Numbering the edges of a polygon mesh.
#pragma once

#include "base/parallel.hpp"
#include "geometry/polygons.hpp"

namespace pickscope::geometry {

/// Numbers the edges as the halfedges first meet them. An edge is an unordered pair of vertices, however many faces
/// share it. The time is linear in corners and vertices. The result is the same for any number of threads.
Edges number_edges(const Polygons& polygons, std::size_t vertex_count, std::size_t threads = base::thread_count());

/// Two vertices for each edge of `number_edges`, in the direction of its first halfedge.
Indices edge_ends(const Polygons& polygons, const Edges& edges);

/// The face that has a corner.
std::uint32_t face_of(const Polygons& polygons, std::uint32_t corner);

}  // namespace pickscope::geometry

// The maps of a part that are worked out on demand, and the part for a set of polygons.
#include "scene/part.hpp"

#include "scene/structures/lazy_edges.hpp"

namespace pickscope::scene {

const Shared<geometry::Edges>& Part::edges() const { return lazy_edges->edges(); }

geometry::Indices Part::edge_of_each_joint() const {
    geometry::Indices edge_of_joint(positions->size());
    for (std::size_t end = 0; end < joined_edges->size(); ++end) edge_of_joint[(*joined_edges)[end]] = end / 2;
    return edge_of_joint;
}

Part triangles_of(Shared<geometry::Positions> positions, const Shared<geometry::Polygons>& polygons,
                  const Shared<geometry::Triangulation>& triangulation) {
    Part part{.positions = std::move(positions), .polygons = polygons, .triangulation = triangulation};
    // The index arrays are not copied: each pointer shares the ownership of the object that its array is in.
    if (triangulation) {
        part.indices = {triangulation, &triangulation->vertices};
        part.elements = {triangulation, &triangulation->faces};
    } else {
        part.indices = {polygons, &polygons->vertices};
    }
    return part;
}

}  // namespace pickscope::scene

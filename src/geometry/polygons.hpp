/// The connectivity of a polygon mesh.
#pragma once

#include <cstdint>
#include <vector>

#include "geometry/table.hpp"

namespace pickscope::geometry {

/// Faces as runs of corners. A mesh of only triangles stores no offsets.
struct Polygons {
    Indices vertices;  ///< The vertex of each corner.
    Indices offsets;   ///< The first corner of each face, then the number of corners. Empty if all are triangles.

    [[nodiscard]] bool all_triangles() const { return offsets.empty(); }
    [[nodiscard]] std::size_t size() const { return all_triangles() ? vertices.size() / 3 : offsets.size() - 1; }
    [[nodiscard]] std::uint32_t begin(std::uint32_t face) const { return all_triangles() ? 3 * face : offsets[face]; }
    [[nodiscard]] std::uint32_t end(std::uint32_t face) const { return begin(face + 1); }

    /// The corner after `corner` in its face.
    [[nodiscard]] std::uint32_t next(std::uint32_t face, std::uint32_t corner) const {
        return corner + 1 == end(face) ? begin(face) : corner + 1;
    }
};

/// Triangles that cover the faces, in face order, each wound like its face. A face of n corners gives n - 2.
struct Triangulation {
    Indices corners;   ///< Three a triangle.
    Indices vertices;  ///< The vertices of those corners.
    Indices faces;     ///< The face of each triangle.

    bool operator==(const Triangulation&) const = default;
};

/// The edges of a mesh.
struct Edges {
    Indices of_halfedge;  ///< The edge of each halfedge.
    std::size_t count = 0;
};

}  // namespace pickscope::geometry

/// Surfaces of cells: their exposed faces, their sections by a plane, and level sets.
#pragma once

#include "base/bits.hpp"
#include "geometry/cells.hpp"

namespace pickscope::geometry {

/// The point `share` of the way from one vertex to another. A vertex itself is both.
struct Between {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    double share = 0;

    [[nodiscard]] std::uint32_t nearer() const { return share > 0.5 ? to : from; }
    [[nodiscard]] glm::dvec3 in(const Positions& positions) const {
        return positions[from] + share * (positions[to] - positions[from]);
    }
};

/// Polygons, each in one cell.
struct Facets {
    Polygons polygons;
    Indices cells;
    std::vector<Between> points;  ///< What the polygons' vertices stand for. Empty if they are the cells' own.
};

/// Cells in space, without those whose bit is set in `hidden`.
struct Solid {
    const Cells& cells;
    const Positions& positions;
    const base::Bits* hidden = nullptr;

    [[nodiscard]] bool shows(std::uint32_t cell) const { return hidden == nullptr || !base::has_bit(*hidden, cell); }
};

/// The points p with `dot(normal, p) + offset >= 0`.
struct HalfSpace {
    glm::dvec3 normal{0, 0, 1};
    double offset = 0;

    [[nodiscard]] double at(const glm::dvec3& p) const { return glm::dot(normal, p) + offset; }
    bool operator==(const HalfSpace&) const = default;
};

/// Finds the cells near a plane without looking at the others, from boxes around runs of a Morton order.
class CellFinder {
public:
    CellFinder(const Cells& cells, const Positions& positions);

    /// Every cell that the half-space's plane touches, and some more.
    [[nodiscard]] Indices near_plane(const HalfSpace& half) const;

private:
    [[nodiscard]] Indices near_in_grid(const HalfSpace& half) const;

    glm::uvec3 grid_;
    glm::dvec3 origin_{0};
    glm::dvec3 spacing_{1};
    Indices order_;
    std::vector<Box> boxes_;
};

/// The faces that look onto no other cell, wound outward. A cell whose centre is outside one of `kept` is left out,
/// for which there must be a `finder`. A quad starts at its least vertex, which fixes the diagonal of a warped one.
Facets exposed_faces(const Solid& solid, const Adjacency& adjacency, std::span<const HalfSpace> kept = {},
                     const CellFinder* finder = nullptr);

/// The polygons that close the cut along a half-space's plane, facing out of it. A face in the plane belongs to the
/// cell that is kept.
Facets section(const Solid& solid, const CellFinder& finder, const HalfSpace& half);

/// The polygons on which `values`, linear along each edge, equal `level`. They share their points, have no cracks, and
/// face the greater values. A cell with a value that is not finite has none.
Facets level_set(const Solid& solid, const Table& values, double level);

}  // namespace pickscope::geometry

/// The connectivity of a volume mesh or a regular grid.
#pragma once

#include <array>
#include <span>

#include "geometry/polygons.hpp"

namespace pickscope::geometry {

inline constexpr std::uint32_t no_cell = ~0U;

/// Twice the area of a polygon, along its normal.
template <class Point>
glm::dvec3 area_of(std::size_t count, const Point& point) {
    const glm::dvec3 first = point(0);
    glm::dvec3 last = point(1) - first;
    glm::dvec3 area(0);
    for (std::size_t i = 2; i < count; ++i) {
        const glm::dvec3 next = point(i) - first;
        area += glm::cross(last, next);
        last = next;
    }
    return area;
}

/// Cells as runs of vertices, or a grid of hexahedra that needs none.
struct Cells {
    Indices vertices;
    Indices offsets;  ///< The first of each cell's vertices, then their number.

    Polygons faces;      ///< Of the polyhedra.
    Indices first_face;  ///< Of each cell, then their number. Empty if no cell is a polyhedron.

    glm::uvec3 grid{0};  ///< A grid's cells along each axis. Cells and nodes are numbered with x running fastest.

    [[nodiscard]] bool is_grid() const { return grid.x != 0; }
    [[nodiscard]] std::size_t size() const {
        return is_grid() ? std::size_t{grid.x} * grid.y * grid.z : offsets.size() - 1;
    }
};

/// One cell. Unless it is a polyhedron, the number of its vertices tells its shape.
class Cell {
public:
    using Spare = std::array<std::uint32_t, 4>;

    Cell(const Cells& cells, std::uint32_t index) {
        if (cells.is_grid()) {
            const glm::uvec3 at = place_in(cells.grid, index);
            const std::uint32_t y = cells.grid.x + 1;
            const std::uint32_t z = y * (cells.grid.y + 1);
            const std::uint32_t v = at.x + at.y * y + at.z * z;
            corners_ = {v, v + 1, v + y + 1, v + y, v + z, v + z + 1, v + z + y + 1, v + z + y};
            vertices_ = corners_;
        } else {
            vertices_ = {&cells.vertices[cells.offsets[index]], cells.offsets[index + 1] - cells.offsets[index]};
        }
        if (!cells.first_face.empty() && cells.first_face[index] != cells.first_face[index + 1]) {
            polyhedra_ = &cells.faces;
            first_face_ = cells.first_face[index];
            face_count_ = cells.first_face[index + 1] - first_face_;
        } else {
            face_count_ = vertices_.size() == 4 ? 4 : vertices_.size() == 8 ? 6 : 5;
        }
    }

    Cell(const Cell&) = delete;
    Cell& operator=(const Cell&) = delete;

    [[nodiscard]] std::span<const std::uint32_t> vertices() const { return vertices_; }
    [[nodiscard]] std::uint32_t face_count() const { return face_count_; }

    /// Sets an entry for each face: whether its vertices run counter-clockwise seen from outside.
    void find_outward(const Positions& positions, std::vector<bool>& outward) const;

    /// The vertices around a face, which may be put in `spare`. A collapsed face has none.
    /// A hexahedron's faces are those at low x, high x, low y and so on.
    [[nodiscard]] std::span<const std::uint32_t> face(std::uint32_t number, Spare& spare) const {
        if (polyhedra_ != nullptr) {
            const std::uint32_t begin = polyhedra_->begin(first_face_ + number);
            return {&polyhedra_->vertices[begin], polyhedra_->end(first_face_ + number) - begin};
        }
        const auto& corners = shapes[vertices_.size() - 4][number];
        std::size_t count = 0;
        for (std::size_t i = 0; i < 4; ++i) {
            spare[count] = vertices_[corners[i]];
            count += spare[count] != vertices_[corners[(i + 1) % 4]] ? 1 : 0;
        }
        return {spare.data(), count < 3 ? 0 : count};
    }

    [[nodiscard]] glm::dvec3 center(const Positions& positions) const {
        glm::dvec3 sum(0);
        for (const std::uint32_t vertex : vertices_) sum += positions[vertex];
        return sum / static_cast<double>(vertices_.size());
    }

private:
    /// The faces of the shapes with 4 to 8 vertices. A triangle repeats its last corner.
    static constexpr std::uint8_t shapes[5][6][4] = {
        {{0, 1, 3, 3}, {1, 2, 3, 3}, {2, 0, 3, 3}, {0, 2, 1, 1}},
        {{0, 3, 2, 1}, {0, 1, 4, 4}, {1, 2, 4, 4}, {2, 3, 4, 4}, {3, 0, 4, 4}},
        {{0, 1, 2, 2}, {3, 5, 4, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}},
        {},
        {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}},
    };

    std::array<std::uint32_t, 8> corners_;
    std::span<const std::uint32_t> vertices_;
    const Polygons* polyhedra_ = nullptr;
    std::uint32_t first_face_ = 0;
    std::uint32_t face_count_ = 0;
};

/// One face of one cell.
struct Side {
    std::uint32_t cell = 0;
    std::uint32_t face = 0;
};

/// Which cells share a face. It takes time linear in the faces, and none for the inside of a grid.
class Adjacency {
public:
    /// `cells` must outlive this.
    Adjacency(const Cells& cells, std::size_t vertex_count);

    /// The cell on the other side of a face, or `no_cell`. A copy of the same cell is no neighbour.
    [[nodiscard]] std::uint32_t across(Side side) const;

    /// The faces that have no cell on their other side.
    [[nodiscard]] const std::vector<Side>& outer() const { return outer_; }

    /// Appends the faces that a cell shares with another.
    void add_sides_toward(std::uint32_t cell, std::uint32_t other, std::vector<Side>& sides) const;

private:
    void match_faces(std::size_t vertex_count);
    void list_grid_border();

    const Cells& cells_;
    Indices first_side_;
    Indices neighbours_;
    std::vector<Side> outer_;
};

}  // namespace pickscope::geometry

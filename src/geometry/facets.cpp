// One method cuts every shape of cell: each face gives the segments on which a field is zero, and these are chained
// into loops. The segments of a face depend on that face alone, so neighbours agree and no table of cases is needed.
#include "geometry/facets.hpp"

#include <algorithm>
#include <bit>

#include "base/parallel.hpp"
#include "geometry/clusters.hpp"

namespace pickscope::geometry {
namespace {

constexpr std::size_t cells_per_box = 32;

using Vertices = std::span<const std::uint32_t>;

/// A number at each vertex: its height over a plane, or its value over a level.
class Field {
public:
    Field(const Table& values, double level) : values_(&values), level_(level) {}

    Field(const Positions& positions, const HalfSpace& half) : positions_(&positions), half_(half) {
        const glm::dvec3 reach = glm::max(glm::abs(positions.bounds().min), glm::abs(positions.bounds().max));
        rounding_ = 1e-14 * glm::dot(glm::abs(half.normal), reach);
    }

    [[nodiscard]] const HalfSpace* plane() const { return values_ == nullptr ? &half_ : nullptr; }

    [[nodiscard]] double at(std::uint32_t vertex) const {
        if (values_ != nullptr) return values_->at(vertex) - level_;
        const double height = half_.at((*positions_)[vertex]);
        return std::abs(height) <= rounding_ ? 0 : height;
    }

    /// Whether it is finite on a cell, and positive at some of its vertices but not all.
    [[nodiscard]] bool crosses(const Cell& cell) const {
        std::size_t positive = 0;
        double sum = 0;
        for (const std::uint32_t vertex : cell.vertices()) {
            const double value = at(vertex);
            positive += value > 0 ? 1 : 0;
            sum += value;
        }
        return positive != 0 && positive != cell.vertices().size() && std::isfinite(sum);
    }

private:
    const Table* values_ = nullptr;
    double level_ = 0;
    const Positions* positions_ = nullptr;
    HalfSpace half_;
    double rounding_ = 0;
};

// Building facets in pieces. In a piece, `offsets` holds the end of each polygon; `joined` adds the leading 0.

void close_polygon(Facets& facets, std::uint32_t cell) {
    facets.polygons.offsets.push_back(static_cast<std::uint32_t>(facets.polygons.vertices.size()));
    facets.cells.push_back(cell);
}

Facets joined(const std::vector<Facets>& pieces) {
    Facets all{.polygons = {.offsets = {0}}};
    Indices& vertices = all.polygons.vertices;
    for (const Facets& piece : pieces) {
        for (const std::uint32_t end : piece.polygons.offsets) all.polygons.offsets.push_back(vertices.size() + end);
        for (const std::uint32_t vertex : piece.polygons.vertices) vertices.push_back(all.points.size() + vertex);
        all.cells.insert(all.cells.end(), piece.cells.begin(), piece.cells.end());
        all.points.insert(all.points.end(), piece.points.begin(), piece.points.end());
    }
    if (vertices.size() == 3 * all.cells.size()) all.polygons.offsets.clear();
    return all;
}

/// Lets `fill(begin, end, facets)` make the polygons of pieces of [0, count) on all cores, and joins them in order.
template <class Fill>
Facets gathered(std::size_t count, const Fill& fill) {
    const std::size_t run = std::max<std::size_t>(2048, count / 256);
    std::vector<Facets> pieces((count + run - 1) / run);
    base::parallel_for(pieces.size(), 1, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) fill(i * run, std::min(count, (i + 1) * run), pieces[i]);
    });
    return joined(pieces);
}

/// Merges equal points with a hash table. Polygons on the cells' own vertices get points for those that they use.
void weld(Facets& facets) {
    std::vector<Between> points;
    Indices table(std::bit_ceil(2 * facets.polygons.vertices.size() + 1), no_cell);
    for (std::uint32_t& vertex : facets.polygons.vertices) {
        const Between point = facets.points.empty() ? Between{vertex, vertex} : facets.points[vertex];
        std::size_t slot = (std::uint64_t{point.from} << 32U | point.to) * 0x9E3779B97F4A7C15U >> 29U;
        for (;; ++slot) {
            std::uint32_t& known = table[slot & (table.size() - 1)];
            if (known == no_cell) {
                known = static_cast<std::uint32_t>(points.size());
                points.push_back(point);
            }
            vertex = known;
            if (points[known].from == point.from && points[known].to == point.to) break;
        }
    }
    facets.points = std::move(points);
}

// Cutting.

/// Adds the polygons on which a field is zero, one cell at a time.
class Cutter {
public:
    Cutter(const Solid& solid, const Field& field, Facets& facets) : solid_(solid), field_(field), facets_(facets) {}

    void cut(std::uint32_t index) {
        const Cell cell(solid_.cells, index);
        if (!field_.crosses(cell) || !solid_.shows(index)) return;
        Cell::Spare spare{};
        for (std::uint32_t number = 0; number < cell.face_count(); ++number) {
            const Vertices face = cell.face(number, spare);
            if (face.size() == 4 && field_.plane() != nullptr && !solid_.cells.is_grid()) {
                cross_quad(face);
            } else if (!face.empty()) {
                cross_face(face);
            }
        }
        while (!ends_.empty()) {
            chain_loop();
            add_loop(index);
        }
    }

private:
    /// An edge on which the field turns positive.
    struct Edge {
        std::uint32_t low;
        std::uint32_t high;

        bool operator==(const Edge&) const = default;
    };

    [[nodiscard]] Between zero_of(Edge edge) const {
        const double low = field_.at(edge.low);
        if (low == 0) return {edge.low, edge.low};
        return {edge.low, edge.high, low / (low - field_.at(edge.high))};
    }

    /// A warped quad is cut as the two triangles that it is drawn as, so that the section meets it.
    void cross_quad(Vertices quad) {
        const auto least = static_cast<std::size_t>(std::min_element(quad.begin(), quad.end()) - quad.begin());
        const auto vertex = [&](std::size_t i) { return quad[(least + i) % 4]; };
        const auto arm = [&](std::size_t i) { return solid_.positions[vertex(i)] - solid_.positions[vertex(0)]; };
        const glm::dvec3 area = glm::cross(arm(2), arm(3) - arm(1));
        if (std::abs(glm::dot(area, arm(1))) <= 1e-5 * glm::length(area) * glm::length(arm(2))) return cross_face(quad);
        cross_face(std::array{vertex(0), vertex(1), vertex(2)});
        cross_face(std::array{vertex(0), vertex(2), vertex(3)});
    }

    /// Appends the two ends of each of a face's segments.
    void cross_face(Vertices face) {
        const std::ptrdiff_t before = std::ssize(ends_);
        std::uint32_t last = face.back();
        bool was_positive = field_.at(last) > 0;
        for (const std::uint32_t vertex : face) {
            const bool positive = field_.at(vertex) > 0;
            if (positive != was_positive) ends_.push_back(positive ? Edge{last, vertex} : Edge{vertex, last});
            last = vertex;
            was_positive = positive;
        }
        if (std::ssize(ends_) - before <= 2) return;

        // A plane enters and leaves a concave face in turn. A level set cuts off each run of positive corners.
        const auto first = ends_.begin() + before;
        if (const HalfSpace* plane = field_.plane()) {
            const glm::dvec3 area = area_of(face.size(), [&](std::size_t i) { return solid_.positions[face[i]]; });
            const glm::dvec3 line = glm::cross(area, plane->normal);
            const auto along = [&](Edge edge) { return glm::dot(line, zero_of(edge).in(solid_.positions)); };
            std::stable_sort(first, ends_.end(), [&](Edge a, Edge b) { return along(a) < along(b); });
        } else if (was_positive) {
            std::rotate(first, first + 1, ends_.end());
        }
    }

    /// Moves the segments of one loop from `ends_` to `loop_`.
    void chain_loop() {
        loop_.clear();
        for (std::size_t at = 0; at < ends_.size();) {
            const Edge next = ends_[at ^ 1U];
            loop_.push_back(next);
            ends_[at] = ends_.back();
            ends_[at ^ 1U] = ends_[ends_.size() - 2];
            ends_.resize(ends_.size() - 2);
            at = std::find(ends_.begin(), ends_.end(), next) - ends_.begin();
        }
    }

    /// Adds `loop_` as a polygon, with no repeated point. It faces away from a plane's kept side, or toward the
    /// greater values.
    void add_loop(std::uint32_t cell) {
        const Positions& positions = solid_.positions;
        std::vector<Between>& points = facets_.points;
        const std::size_t first = points.size();
        const auto same = [](const Between& a, const Between& b) { return a.from == b.from && a.to == b.to; };
        glm::dvec3 front = field_.plane() != nullptr ? -field_.plane()->normal : glm::dvec3(0);
        for (const Edge edge : loop_) {
            const Between point = zero_of(edge);
            if (points.size() == first || !same(point, points.back())) points.push_back(point);
            if (field_.plane() == nullptr) front += positions[edge.high] - positions[edge.low];
        }
        if (same(points[first], points.back())) points.pop_back();
        const std::size_t count = points.size() - first;
        if (count < 3) return points.resize(first);

        const glm::dvec3 area = area_of(count, [&](std::size_t i) { return points[first + i].in(positions); });
        const bool forward = glm::dot(area, front) >= 0;
        for (std::size_t i = 0; i < count; ++i)
            facets_.polygons.vertices.push_back(first + (forward ? i : count - 1 - i));
        close_polygon(facets_, cell);
    }

    const Solid& solid_;
    const Field& field_;
    Facets& facets_;
    std::vector<Edge> ends_;
    std::vector<Edge> loop_;
};

// Exposed faces.

/// The first of the half-spaces that a cell's centre is outside of, or their number.
std::size_t first_to_remove(const Solid& solid, std::span<const HalfSpace> kept, std::uint32_t cell) {
    if (kept.empty()) return 0;
    const glm::dvec3 center = Cell(solid.cells, cell).center(solid.positions);
    std::size_t i = 0;
    while (i < kept.size() && kept[i].at(center) >= 0) ++i;
    return i;
}

/// The faces between the cells that stay and those that `kept[which]` is the first to remove. Its plane crosses at
/// least one of the two.
void add_uncovered_sides(const Solid& solid, const Adjacency& adjacency, std::span<const HalfSpace> kept,
                         std::size_t which, const CellFinder& finder, std::vector<Side>& sides) {
    const Field field(solid.positions, kept[which]);
    for (const std::uint32_t index : finder.near_plane(kept[which])) {
        const Cell cell(solid.cells, index);
        if (!solid.shows(index) || !field.crosses(cell)) continue;
        const std::size_t own = first_to_remove(solid, kept, index);
        for (std::uint32_t face = 0; face < cell.face_count(); ++face) {
            const std::uint32_t other = adjacency.across({index, face});
            if (other == no_cell || !solid.shows(other)) continue;
            const std::size_t others = first_to_remove(solid, kept, other);
            if (own == kept.size() && others == which) sides.push_back({index, face});
            if (own == which && others == kept.size() && !field.crosses(Cell(solid.cells, other))) {
                adjacency.add_sides_toward(other, index, sides);
            }
        }
    }
}

void add_side(const Cell& cell, Side side, bool outward, Facets& facets) {
    Cell::Spare spare{};
    const Vertices face = cell.face(side.face, spare);
    if (face.empty()) return;
    const std::size_t start = face.size() + (std::min_element(face.begin(), face.end()) - face.begin());
    for (std::size_t i = 0; i < face.size(); ++i) {
        facets.polygons.vertices.push_back(face[(outward ? start + i : start - i) % face.size()]);
    }
    close_polygon(facets, side.cell);
}

}  // namespace

CellFinder::CellFinder(const Cells& cells, const Positions& positions) : grid_(cells.grid) {
    if (cells.is_grid()) {
        origin_ = positions[0];
        spacing_ = (positions[positions.size() - 1] - origin_) / glm::dvec3(grid_);
        return;
    }
    Indices firsts(cells.size());
    for (std::size_t i = 0; i < firsts.size(); ++i) firsts[i] = cells.vertices[cells.offsets[i]];
    order_ = spatial_order(positions, &firsts, 1);
    boxes_.resize((order_.size() + cells_per_box - 1) / cells_per_box);
    base::parallel_for(boxes_.size(), 256, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin * cells_per_box; i < std::min(end * cells_per_box, order_.size()); ++i) {
            const Cell cell(cells, order_[i]);
            for (const std::uint32_t vertex : cell.vertices()) {
                if (const glm::dvec3 p = positions[vertex]; finite(p)) boxes_[i / cells_per_box].add(p);
            }
        }
    });
}

Indices CellFinder::near_plane(const HalfSpace& half) const {
    if (grid_.x != 0) return near_in_grid(half);
    Indices cells;
    const glm::dvec3 slope = glm::abs(half.normal);
    for (std::size_t i = 0; i < boxes_.size(); ++i) {
        const Box& box = boxes_[i];
        if (box.empty() || std::abs(half.at(box.center())) > 0.501 * glm::dot(slope, box.max - box.min)) continue;
        const std::size_t first = i * cells_per_box;
        cells.insert(cells.end(), &order_[first], order_.data() + std::min(first + cells_per_box, order_.size()));
    }
    return cells;
}

/// Each row along the axis that the plane faces most has a short run of cells near it.
Indices CellFinder::near_in_grid(const HalfSpace& half) const {
    const glm::dvec3 step = half.normal * spacing_;
    const glm::dvec3 size = glm::abs(step);
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    const int u = axis == 0 ? 1 : 0;
    const int v = axis == 2 ? 1 : 2;
    const double reach = 0.501 * (size.x + size.y + size.z) / size[axis];
    const double first_center = half.at(origin_ + spacing_ / 2.0);
    Indices cells;
    glm::uvec3 at(0);
    for (at[v] = 0; at[v] < grid_[v]; ++at[v]) {
        for (at[u] = 0; at[u] < grid_[u]; ++at[u]) {
            const double middle = -(first_center + at[u] * step[u] + at[v] * step[v]) / step[axis];
            if (!(middle + reach >= 0 && middle - reach < grid_[axis])) continue;
            at[axis] = static_cast<std::uint32_t>(std::max(std::ceil(middle - reach), 0.0));
            for (; at[axis] < grid_[axis] && at[axis] <= middle + reach; ++at[axis]) {
                cells.push_back(at.x + grid_.x * (at.y + grid_.y * at.z));
            }
        }
    }
    return cells;
}

Facets exposed_faces(const Solid& solid, const Adjacency& adjacency, std::span<const HalfSpace> kept,
                     const CellFinder* finder) {
    // List the faces that may show: the outer ones, and those next to a cell that is hidden or removed.
    std::vector<Side> sides = adjacency.outer();
    if (solid.hidden != nullptr) {
        base::for_each_bit(*solid.hidden, [&](std::uint32_t hidden) {
            for (std::uint32_t face = 0, count = Cell(solid.cells, hidden).face_count(); face < count; ++face) {
                const std::uint32_t other = adjacency.across({hidden, face});
                if (other != no_cell && solid.shows(other)) adjacency.add_sides_toward(other, hidden, sides);
            }
        });
    }
    for (std::size_t i = 0; i < kept.size(); ++i) add_uncovered_sides(solid, adjacency, kept, i, *finder, sides);

    // Make a polygon of each whose own cell stays. All cells of a grid are wound alike, so one is tested for all.
    Facets facets = gathered(sides.size(), [&](std::size_t begin, std::size_t end, Facets& piece) {
        std::vector<bool> outward;
        std::uint32_t known = no_cell;
        for (const Side side : std::span(sides).subspan(begin, end - begin)) {
            if (!solid.shows(side.cell) || first_to_remove(solid, kept, side.cell) != kept.size()) continue;
            const Cell cell(solid.cells, side.cell);
            const bool is_known = solid.cells.is_grid() ? known != no_cell : known == side.cell;
            if (!is_known) cell.find_outward(solid.positions, outward);
            known = side.cell;
            add_side(cell, side, outward[side.face], piece);
        }
    });
    // A grid has far too many nodes to store or upload them all.
    if (solid.cells.is_grid()) weld(facets);
    return facets;
}

Facets section(const Solid& solid, const CellFinder& finder, const HalfSpace& half) {
    const Field field(solid.positions, half);
    const Indices cells = finder.near_plane(half);
    return gathered(cells.size(), [&](std::size_t begin, std::size_t end, Facets& piece) {
        Cutter cutter(solid, field, piece);
        for (std::size_t i = begin; i < end; ++i) cutter.cut(cells[i]);
    });
}

Facets level_set(const Solid& solid, const Table& values, double level) {
    const Field field(values, level);
    Facets facets = gathered(solid.cells.size(), [&](std::size_t begin, std::size_t end, Facets& piece) {
        Cutter cutter(solid, field, piece);
        for (std::size_t i = begin; i < end; ++i) cutter.cut(static_cast<std::uint32_t>(i));
    });
    weld(facets);
    return facets;
}

}  // namespace pickscope::geometry

// Finds which cells share a face, and which way faces are wound. To match faces, it sorts them into a bucket for each
// least vertex, and finds the equal ones in each bucket with a small hash table.
#include "geometry/cells.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>

#include "base/memory.hpp"
#include "base/parallel.hpp"

namespace pickscope::geometry {
namespace {

constexpr std::size_t grain = 1 << 13;

/// A hash of some vertices that does not depend on their order.
std::uint64_t hash_of(std::span<const std::uint32_t> vertices) {
    std::uint64_t sum = 0;
    for (const std::uint32_t vertex : vertices) {
        std::uint64_t x = (vertex + std::uint64_t{1}) * 0x9E3779B97F4A7C15U;
        x = (x ^ x >> 32U) * 0xD6E8FEB86659FD93U;
        sum += x ^ x >> 32U;
    }
    return sum;
}

/// Finds the equal faces in one bucket after another.
class Matcher {
public:
    /// Calls `link(side, neighbour)` for each side. Copies of the first cell to have a face get the next other cell
    /// that has it, and all other cells get the first.
    template <class Link>
    void match(const Cells& cells, std::span<const Side> sides, const Link& link) {
        entries_.resize(sides.size());
        table_.assign(std::bit_ceil(4 * sides.size()), no_cell);
        Cell::Spare spare{};
        for (std::uint32_t i = 0; i < sides.size(); ++i) {
            const Cell cell(cells, sides[i].cell);
            Entry& entry = entries_[i] = {hash_of(cell.face(sides[i].face, spare)), hash_of(cell.vertices())};
            entry.first = first_with(entry.face_hash, i);
            Entry& first = entries_[entry.first];
            if (first.other == no_cell && first.cell_hash != entry.cell_hash) first.other = sides[i].cell;
        }
        for (std::size_t i = 0; i < sides.size(); ++i) {
            const Entry& first = entries_[entries_[i].first];
            link(sides[i], first.cell_hash == entries_[i].cell_hash ? first.other : sides[entries_[i].first].cell);
        }
    }

private:
    struct Entry {
        std::uint64_t face_hash = 0;
        std::uint64_t cell_hash = 0;
        std::uint32_t first = 0;
        std::uint32_t other = no_cell;
    };

    std::uint32_t first_with(std::uint64_t face_hash, std::uint32_t own) {
        for (std::size_t slot = face_hash >> 32U;; ++slot) {
            std::uint32_t& known = table_[slot & (table_.size() - 1)];
            if (known == no_cell) known = own;
            if (entries_[known].face_hash == face_hash) return known;
        }
    }

    std::vector<Entry> entries_;
    Indices table_;
};

/// Sets an entry for each face, equal for those that are wound alike: two such run their shared edge opposite ways.
void compare_windings(const Cell& cell, std::vector<bool>& alike) {
    using Use = std::tuple<std::uint64_t, std::uint32_t, bool>;  // An edge, a face, and whether it runs upward there.
    const auto key = [](std::uint32_t a, std::uint32_t b) {
        return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
    };
    const auto for_each_edge = [&](std::uint32_t number, const auto& action) {
        Cell::Spare spare{};
        const auto face = cell.face(number, spare);
        for (std::size_t i = 0; i < face.size(); ++i) action(face[i], face[(i + 1) % face.size()]);
    };
    std::vector<Use> uses;
    for (std::uint32_t face = 0; face < cell.face_count(); ++face) {
        for_each_edge(face, [&](std::uint32_t a, std::uint32_t b) { uses.emplace_back(key(a, b), face, a < b); });
    }
    std::sort(uses.begin(), uses.end());

    // Walk from the first face across shared edges.
    std::vector<bool> reached(cell.face_count());
    reached[0] = true;
    for (Indices pending{0}; !pending.empty();) {
        const std::uint32_t face = pending.back();
        pending.pop_back();
        for_each_edge(face, [&](std::uint32_t a, std::uint32_t b) {
            const auto first = std::lower_bound(uses.begin(), uses.end(), Use{key(a, b), 0, false});
            for (auto use = first; use != uses.end() && use - first < 2; ++use) {
                const auto [edge, other, upward] = *use;
                if (edge != key(a, b) || reached[other]) continue;
                reached[other] = true;
                alike[other] = alike[face] == (upward != (a < b));
                pending.push_back(other);
            }
        });
    }
}

}  // namespace

void Cell::find_outward(const Positions& positions, std::vector<bool>& outward) const {
    // Take all faces to be wound as the first, and reverse that if the volume that they enclose comes out negative.
    outward.assign(face_count_, true);
    if (polyhedra_ != nullptr) compare_windings(*this, outward);
    const glm::dvec3 apex = positions[vertices_[0]];
    double volume = 0;
    Spare spare{};
    for (std::uint32_t number = 0; number < face_count_; ++number) {
        const auto corners = face(number, spare);
        if (corners.empty()) continue;
        const glm::dvec3 area = area_of(corners.size(), [&](std::size_t i) { return positions[corners[i]]; });
        volume += (outward[number] ? 1 : -1) * glm::dot(area, positions[corners[0]] - apex);
    }
    if (volume < 0) outward.flip();
}

Adjacency::Adjacency(const Cells& cells, std::size_t vertex_count) : cells_(cells) {
    if (cells.is_grid()) {
        list_grid_border();
        return;
    }
    first_side_.resize(cells.size() + 1);
    for (std::uint32_t i = 0; i < cells.size(); ++i) first_side_[i + 1] = first_side_[i] + Cell(cells, i).face_count();
    match_faces(vertex_count);
    for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
        for (std::uint32_t side = first_side_[cell]; side < first_side_[cell + 1]; ++side) {
            if (neighbours_[side] == no_cell) outer_.push_back({cell, side - first_side_[cell]});
        }
    }
}

void Adjacency::match_faces(std::size_t vertex_count) {
    // Until it is matched, a face holds its least vertex in place of its neighbour.
    neighbours_ = base::large_vector<std::uint32_t>(first_side_.back());
    base::parallel_for(cells_.size(), grain, [&](std::size_t begin, std::size_t end) {
        Cell::Spare spare{};
        for (auto index = static_cast<std::uint32_t>(begin); index < end; ++index) {
            const Cell cell(cells_, index);
            for (std::uint32_t number = 0; number < cell.face_count(); ++number) {
                std::uint32_t least = no_cell;
                for (const std::uint32_t vertex : cell.face(number, spare)) least = std::min(least, vertex);
                neighbours_[first_side_[index] + number] = least;
            }
        }
    });

    // Sort the faces by that vertex, by counting. Each bucket is filled from its end, which leaves `starts` at the
    // beginnings.
    Indices starts(vertex_count + 1);
    for (const std::uint32_t least : neighbours_) {
        if (least != no_cell) ++starts[least];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Side> sides = base::large_vector<Side>(starts.back());
    for (std::uint32_t cell = 0; cell < cells_.size(); ++cell) {
        for (std::uint32_t first = first_side_[cell], side = first; side < first_side_[cell + 1]; ++side) {
            if (neighbours_[side] != no_cell) sides[--starts[neighbours_[side]]] = {cell, side - first};
        }
    }

    // Match the faces within each bucket.
    const auto link = [&](Side side, std::uint32_t other) { neighbours_[first_side_[side.cell] + side.face] = other; };
    base::parallel_for(vertex_count, grain / 4, [&](std::size_t begin, std::size_t end) {
        Matcher matcher;
        for (std::size_t i = begin; i < end; ++i) {
            matcher.match(cells_, std::span(sides).subspan(starts[i], starts[i + 1] - starts[i]), link);
        }
    });
}

void Adjacency::list_grid_border() {
    const glm::uvec3 size = cells_.grid;
    for (std::uint32_t face = 0; face < 6; ++face) {
        const auto axis = static_cast<int>(face / 2);
        const int u = (axis + 1) % 3;
        const int v = (axis + 2) % 3;
        glm::uvec3 at(0);
        at[axis] = face % 2 * (size[axis] - 1);
        for (at[v] = 0; at[v] < size[v]; ++at[v]) {
            for (at[u] = 0; at[u] < size[u]; ++at[u]) outer_.push_back({at.x + size.x * (at.y + size.y * at.z), face});
        }
    }
}

std::uint32_t Adjacency::across(Side side) const {
    if (!cells_.is_grid()) return neighbours_[first_side_[side.cell] + side.face];
    const glm::uvec3 size = cells_.grid;
    const auto axis = static_cast<int>(side.face / 2);
    const std::uint32_t at = place_in(size, side.cell)[axis];
    const std::uint32_t step = glm::uvec3(1, size.x, size.x * size.y)[axis];
    if (side.face % 2 == 0) return at == 0 ? no_cell : side.cell - step;
    return at + 1 == size[axis] ? no_cell : side.cell + step;
}

void Adjacency::add_sides_toward(std::uint32_t cell, std::uint32_t other, std::vector<Side>& sides) const {
    const std::uint32_t count = cells_.is_grid() ? 6 : first_side_[cell + 1] - first_side_[cell];
    for (std::uint32_t face = 0; face < count; ++face) {
        if (across({cell, face}) == other) sides.push_back({cell, face});
    }
}

}  // namespace pickscope::geometry

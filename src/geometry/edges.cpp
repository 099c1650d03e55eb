#include "geometry/edges.hpp"

#include <algorithm>
#include <memory>
#include <unordered_map>

namespace pickscope::geometry {
namespace {

/// Calls `action(halfedge, from, to)` for each halfedge, in order.
template <class Action>
void for_each_halfedge(const Polygons& polygons, const Action& action) {
    const std::uint32_t* vertices = polygons.vertices.data();
    const std::size_t face_count = polygons.size();
    std::uint32_t halfedge = 0;
    for (std::uint32_t face = 0; face < face_count; ++face) {
        const std::uint32_t first = halfedge;
        for (const std::uint32_t end = polygons.end(face); halfedge < end; ++halfedge) {
            action(halfedge, vertices[halfedge], vertices[halfedge + 1 == end ? first : halfedge + 1]);
        }
    }
}

/// Numbers pairs of vertices as they come. Each vertex has a short list of its edges to higher ones, which stays in
/// the cache where a hash table would not. Only a vertex of great valence spills into one.
class EdgeTable {
public:
    EdgeTable(std::size_t vertex_count, std::size_t most_edges)
        : latest_(vertex_count, none), entries_(std::make_unique_for_overwrite<Entry[]>(most_edges)) {}

    [[nodiscard]] std::uint32_t size() const { return size_; }

    std::uint32_t number(std::uint32_t low, std::uint32_t high) {
        int length = 0;
        for (std::uint32_t edge = latest_[low]; edge != none; edge = entries_[edge].earlier, ++length) {
            if (entries_[edge].high == high) return edge;
        }
        if (length == longest_list) return spill(low, high);
        entries_[size_] = {high, latest_[low]};
        latest_[low] = size_;
        return size_++;
    }

private:
    static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();
    static constexpr int longest_list = 24;

    struct Entry {
        std::uint32_t high;
        std::uint32_t earlier;
    };

    std::uint32_t spill(std::uint32_t low, std::uint32_t high) {
        const auto [entry, fresh] = spilled_.try_emplace(std::uint64_t{low} << 32 | high, size_);
        if (fresh) ++size_;
        return entry->second;
    }

    Indices latest_;
    std::unique_ptr<Entry[]> entries_;  ///< Not cleared, so the half that a closed mesh never uses costs no memory.
    std::unordered_map<std::uint64_t, std::uint32_t> spilled_;
    std::uint32_t size_ = 0;
};

}  // namespace

Edges number_edges(const Polygons& polygons, std::size_t vertex_count) {
    Indices of_halfedge(polygons.vertices.size());
    EdgeTable table(vertex_count, of_halfedge.size());
    for_each_halfedge(polygons, [&](std::uint32_t halfedge, std::uint32_t from, std::uint32_t to) {
        of_halfedge[halfedge] = table.number(std::min(from, to), std::max(from, to));
    });
    return {std::move(of_halfedge), table.size()};
}

Indices edge_ends(const Polygons& polygons, const Edges& edges) {
    Indices ends;
    ends.reserve(2 * edges.count);
    for_each_halfedge(polygons, [&](std::uint32_t halfedge, std::uint32_t from, std::uint32_t to) {
        if (edges.of_halfedge[halfedge] != ends.size() / 2) return;
        ends.push_back(from);
        ends.push_back(to);
    });
    return ends;
}

std::uint32_t face_of(const Polygons& polygons, std::uint32_t corner) {
    if (polygons.all_triangles()) return corner / 3;
    const auto after = std::upper_bound(polygons.offsets.begin(), polygons.offsets.end(), corner);
    return static_cast<std::uint32_t>(after - polygons.offsets.begin() - 1);
}

}  // namespace pickscope::geometry

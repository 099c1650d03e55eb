// Numbers a mesh's edges once, and numbers them again in an order that the user gives.
#include "scene/structures/lazy_edges.hpp"

#include <algorithm>

#include "geometry/edges.hpp"
#include "scene/checks.hpp"

namespace pickscope::scene {
namespace {

std::uint64_t edge_key(const geometry::Indices& ends, std::size_t edge) {
    const auto [low, high] = std::minmax(ends[2 * edge], ends[2 * edge + 1]);
    return std::uint64_t{low} << 32 | high;
}

/// For each edge of `ends`, its place in `wanted`, which has as many.
geometry::Indices match_edges(const geometry::Indices& ends, const geometry::Indices& wanted) {
    using Entry = std::pair<std::uint64_t, std::uint32_t>;
    const std::size_t count = ends.size() / 2;
    std::vector<Entry> known(count);
    for (std::uint32_t edge = 0; edge < count; ++edge) known[edge] = {edge_key(ends, edge), edge};
    std::sort(known.begin(), known.end());

    constexpr std::uint32_t unmatched = std::numeric_limits<std::uint32_t>::max();
    geometry::Indices places(count, unmatched);
    for (std::size_t row = 0; row < count; ++row) {
        const std::uint64_t key = edge_key(wanted, row);
        const auto found = std::lower_bound(known.begin(), known.end(), Entry{key, 0});
        if (found == known.end() || found->first != key) {
            reject("edges: expected edges of the mesh, got ({}, {}) in row {}", wanted[2 * row], wanted[2 * row + 1],
                   row);
        }
        std::uint32_t& place = places[found->second];
        if (place != unmatched) {
            reject("edges: expected each edge once, got ({}, {}) in rows {} and {}", wanted[2 * row],
                   wanted[2 * row + 1], place, row);
        }
        place = static_cast<std::uint32_t>(row);
    }
    return places;
}

}  // namespace

const Shared<geometry::Edges>& LazyEdges::edges() const {
    std::call_once(edges_made_, [&] {
        if (!edges_) edges_ = std::make_shared<geometry::Edges>(geometry::number_edges(*polygons_, vertex_count_));
        numbered_ = true;
    });
    return edges_;
}

const geometry::Indices& LazyEdges::ends() const {
    std::call_once(ends_made_, [&] {
        if (ends_.empty()) ends_ = geometry::edge_ends(*polygons_, *edges());
    });
    return ends_;
}

Shared<LazyEdges> LazyEdges::reordered(const Array& order) const {
    check_columns("edges", order, 2, 2);
    check_rows("edges", order, edges()->count, "edge");
    auto result = std::make_shared<LazyEdges>(polygons_, vertex_count_);
    result->ends_ = checked_indices("edges", order, vertex_count_, "vertex");
    const geometry::Indices places = match_edges(ends(), result->ends_);
    auto renumbered = std::make_shared<geometry::Edges>(*edges());
    for (std::uint32_t& edge : renumbered->of_halfedge) edge = places[edge];
    result->edges_ = std::move(renumbered);
    result->numbered_ = true;

    auto composed = std::make_shared<geometry::Indices>(order_ ? *order_ : places);
    if (order_) std::ranges::transform(*order_, composed->begin(), [&](std::uint32_t edge) { return places[edge]; });
    result->order_ = std::move(composed);
    return result;
}

geometry::Indices renumbering(const Shared<geometry::Indices>& before, const geometry::Indices& after) {
    geometry::Indices numbers = after;
    for (std::size_t i = 0; before && i < after.size(); ++i) numbers[(*before)[i]] = after[i];
    return numbers;
}

}  // namespace pickscope::scene

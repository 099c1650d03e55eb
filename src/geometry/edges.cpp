#include "geometry/edges.hpp"

#include <algorithm>
#include <numeric>

namespace pickscope::geometry {
namespace {

/// Calls `action(halfedge, from, to)` for each halfedge, the last one first.
template <class Action>
void for_each_halfedge_backwards(const Polygons& polygons, const Action& action) {
    const std::uint32_t* vertices = polygons.vertices.data();
    auto halfedge = static_cast<std::uint32_t>(polygons.vertices.size());
    for (auto face = static_cast<std::uint32_t>(polygons.size()); face-- > 0;) {
        const std::uint32_t first = polygons.begin(face);
        for (std::uint32_t to = vertices[first]; halfedge > first;) {
            const std::uint32_t from = vertices[--halfedge];
            action(halfedge, from, to);
            to = from;
        }
    }
}

}  // namespace

Edges number_edges(const Polygons& polygons, std::size_t vertex_count) {
    // One array holds in turn each halfedge's higher vertex, the first halfedge of its edge, and its edge.
    Edges edges{Indices(polygons.vertices.size())};
    Indices& link = edges.of_halfedge;

    // Sort the halfedges by their lower vertex, keeping their order.
    Indices starts(vertex_count + 1);
    for_each_halfedge_backwards(
        polygons, [&](std::uint32_t, std::uint32_t from, std::uint32_t to) { ++starts[std::min(from, to)]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Indices sorted(link.size());
    for_each_halfedge_backwards(polygons, [&](std::uint32_t halfedge, std::uint32_t from, std::uint32_t to) {
        sorted[--starts[std::min(from, to)]] = halfedge;
        link[halfedge] = std::max(from, to);
    });

    // Within one lower vertex's run, equal higher vertices mean one edge. `met` holds one more than the place in
    // `sorted` where a higher vertex was first met, so entries left by earlier runs need no clearing.
    Indices met(vertex_count);
    for (std::size_t vertex = 0; vertex < vertex_count; ++vertex) {
        const std::uint32_t begin = starts[vertex];
        const std::uint32_t end = starts[vertex + 1];
        for (std::uint32_t place = begin; place < end; ++place) {
            std::uint32_t& entry = link[sorted[place]];
            const std::uint32_t first = met[entry] > begin ? met[entry] : place + 1;
            met[entry] = first;
            entry = sorted[first - 1];
        }
    }

    std::uint32_t count = 0;
    for (std::size_t halfedge = 0; halfedge < link.size(); ++halfedge) {
        const std::uint32_t first = link[halfedge];
        link[halfedge] = count;
        link[halfedge] = link[first];
        count += static_cast<std::uint32_t>(first == halfedge);
    }
    edges.count = count;
    return edges;
}

Indices edge_ends(const Polygons& polygons, const Edges& edges) {
    Indices ends(2 * edges.count);
    for_each_halfedge_backwards(polygons, [&](std::uint32_t halfedge, std::uint32_t from, std::uint32_t to) {
        const std::size_t edge = edges.of_halfedge[halfedge];
        ends[2 * edge] = from;
        ends[2 * edge + 1] = to;
    });
    return ends;
}

std::uint32_t face_of(const Polygons& polygons, std::uint32_t corner) {
    if (polygons.all_triangles()) return corner / 3;
    const auto after = std::upper_bound(polygons.offsets.begin(), polygons.offsets.end(), corner);
    return static_cast<std::uint32_t>(after - polygons.offsets.begin() - 1);
}

}  // namespace pickscope::geometry

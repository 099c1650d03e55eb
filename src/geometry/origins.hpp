/// Local origins, which let float32 hold positions that span far more than its 24 bits.
///
/// A position is stored as an offset from the origin nearest to it. A stray point, or a second site far away, gets an
/// origin of its own, and so costs the others no precision. The choice depends on the position alone, so triangles that
/// meet at a vertex agree on where it is, even if each has a copy of it.
///
/// The feature size of a cluster is the length that must be resolved in it: about the size of its primitives.
#pragma once

#include "geometry/clusters.hpp"

namespace pickscope::geometry {

/// How far a position may be from its origin, in feature sizes. Float32 then rounds it by at most a thousandth
/// of the feature size.
inline constexpr double origin_reach = 1 << 14;

/// The origins of one set of positions, and which of them each vertex has.
struct Origins {
    /// In `of_cluster`: its vertices have different origins.
    static constexpr std::uint16_t mixed = 0xFFFF;

    std::vector<glm::dvec3> points;
    std::vector<Box> boxes;  ///< For each origin, around the vertices that have it.
    Box spanning;            ///< Around the primitives whose vertices have different origins.

    std::vector<std::uint16_t> of_cluster;  ///< The origin that all of a cluster's vertices have, or `mixed`.
    std::size_t mixed_clusters = 0;         ///< How many are `mixed`.

    /// The number of each vertex's origin in `bits` bits, a power of two up to 16, from the low end of each word up.
    Indices packed;
    std::uint32_t bits = 0;

    /// Whether there are several origins. If not, the only one is the centre of a box, and the tables are empty.
    [[nodiscard]] bool is_local() const { return bits != 0; }

    [[nodiscard]] std::uint32_t of_vertex(std::size_t vertex) const {
        return is_local() ? packed[vertex * bits / 32] >> (vertex * bits % 32) & ((1U << bits) - 1) : 0;
    }
};

/// One origin, at the centre of a box.
std::shared_ptr<const Origins> center_origin(const Box& box);

/// The length of a transform's longest axis, which turns a length in the world into a feature size.
double greatest_stretch(const glm::dmat4& transform);

/// The feature size of each cluster: the median size of its primitives, or of the gaps between its
/// points. The median, since many meshes have a few tiny triangles that nobody looks at. Infinite if it has none.
std::vector<double> cluster_feature_sizes(const Clusters& clusters);

/// Whether a box's centre is within reach of all of it, for some feature size.
bool center_suffices(const Box& box, double feature_size);

/// Origins within reach of every vertex: the centre of the positions' bounds, if that will do. There is a feature
/// size for each cluster. If it would take more than `most` origins, each must reach further.
std::shared_ptr<const Origins> local_origins(const Clusters& clusters, const std::vector<double>& feature_sizes,
                                             std::size_t most);

}  // namespace pickscope::geometry

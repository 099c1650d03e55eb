/// Local origins, which let float32 hold positions that span far more than its 24 bits.
///
/// A position is stored as an offset from the origin nearest to it. A stray point, or a second site far away, gets an
/// origin of its own, and so costs the others no precision. The choice depends on the position alone, so triangles that
/// meet at a vertex agree on where it is, even if each has a copy of it.
#pragma once

#include "geometry/clusters.hpp"

namespace pickscope::geometry {

/// How far a position may be from its origin, in lengths of the detail around it. Float32 then rounds it by at most a
/// thousandth of that detail.
inline constexpr double origin_reach = 1 << 14;

struct Origins {
    /// In `of_cluster`: its vertices have different origins.
    static constexpr std::uint16_t mixed = 0xFFFF;

    std::vector<glm::dvec3> points;
    std::vector<Box> boxes;  ///< For each origin, around the vertices that have it.
    Box spanning;            ///< Around the primitives whose vertices have different origins.

    std::vector<std::uint16_t> of_cluster;
    std::size_t mixed_clusters = 0;

    /// The number of each vertex's origin in `bits` bits, a power of two up to 16, from the low end of each word up.
    Indices packed;
    std::uint32_t bits = 0;

    /// If not, it is the centre of a box alone, and has no tables.
    [[nodiscard]] bool is_local() const { return bits != 0; }

    [[nodiscard]] std::uint32_t of_vertex(std::size_t vertex) const {
        return is_local() ? packed[vertex * bits / 32] >> (vertex * bits % 32) & ((1U << bits) - 1) : 0;
    }
};

std::shared_ptr<const Origins> center_origin(const Box& box);

/// The length of a transform's longest axis, by which a length in the world becomes detail in a structure.
double greatest_stretch(const glm::dmat4& transform);

/// For each cluster, the length that it must resolve: the median size of its primitives, or of the gaps between its
/// points. The median, since many meshes have a few tiny triangles that nobody looks at. Infinite if it has none.
std::vector<double> cluster_details(const Clusters& clusters);

/// Whether a box's centre is within reach of all of it, for detail of some length.
bool center_serves(const Box& box, double detail);

/// Origins within reach of every vertex: the centre of the positions' bounds, if that will do. `details` has a length
/// for each cluster. Where that would take more than `most`, they reach further.
std::shared_ptr<const Origins> local_origins(const Clusters& clusters, const std::vector<double>& details,
                                             std::size_t most);

}  // namespace pickscope::geometry

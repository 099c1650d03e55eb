/// Sorting primitives so that neighbours in the order are neighbours in space, and cutting that order into clusters.
#pragma once

#include "geometry/table.hpp"

namespace pickscope::geometry {

/// The numbers of primitives along a Morton curve through their centres, so that each run of them is compact in space.
/// A primitive is `stride` entries of `indices`, or one position if that is null. Equal centres keep their order.
Indices spatial_order(const Positions& positions, const Indices* indices, std::size_t stride);

/// Primitives in such an order, cut into runs of `size`. A slot is a place in the order. It owns nothing.
struct Clusters {
    static constexpr std::size_t size = 128;

    const Positions* positions = nullptr;
    const Indices* indices = nullptr;
    std::size_t stride = 1;
    const Indices* order = nullptr;

    [[nodiscard]] std::size_t count() const { return (order->size() + size - 1) / size; }

    /// A cluster's first slot, and the one after its last.
    [[nodiscard]] std::pair<std::size_t, std::size_t> slots(std::size_t cluster) const {
        return {cluster * size, std::min((cluster + 1) * size, order->size())};
    }

    /// The k-th vertex of the primitive in a slot.
    [[nodiscard]] std::uint32_t vertex(std::size_t slot, std::size_t k) const {
        return indices != nullptr ? (*indices)[(*order)[slot] * stride + k] : (*order)[slot];
    }

    /// Visits a vertex once for each of the cluster's primitives that has it.
    template <class Visitor>
    void for_each_vertex(std::size_t cluster, const Visitor& visitor) const {
        const auto [first, end] = slots(cluster);
        for (std::size_t slot = first; slot < end; ++slot) {
            for (std::size_t k = 0; k < stride; ++k) visitor(vertex(slot, k));
        }
    }

    /// The box around a cluster's finite vertices.
    [[nodiscard]] Box bounds(std::size_t cluster) const;
};

}  // namespace pickscope::geometry

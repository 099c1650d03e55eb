// Sorts primitives by Morton codes. Those that share a code and fill several clusters are sorted again in a finer grid.
#include "geometry/clusters.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "base/memory.hpp"
#include "base/parallel.hpp"
#include "geometry/morton.hpp"

namespace pickscope::geometry {
namespace {

/// The primitives to sort.
struct Primitives {
    const Positions& positions;
    const Indices* indices;
    std::size_t stride;

    [[nodiscard]] glm::dvec3 center(std::size_t i) const {
        if (indices == nullptr) return positions[i];
        glm::dvec3 sum(0);
        for (std::size_t k = 0; k < stride; ++k) sum += positions[(*indices)[i * stride + k]];
        return sum * (1 / static_cast<double>(stride));
    }
};

/// Fills `order` with the primitives `numbers`, or with all if that is null, sorted by their cells in a grid over a
/// box. Returns the runs of it that share a cell and fill several clusters. `codes` is scratch space. Either it or
/// `numbers` may be `order` itself.
std::vector<std::span<std::uint32_t>> sort_in_box(const Primitives& primitives, const Box& box,
                                                  const std::uint32_t* numbers, std::span<std::uint32_t> codes,
                                                  std::span<std::uint32_t> order) {
    const MortonGrid grid(box);
    base::parallel_for(order.size(), 1 << 15, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i)
            codes[i] = grid.code(primitives.center(numbers != nullptr ? numbers[i] : i));
    });
    const auto entries = sort_by_code(codes, numbers);
    base::parallel_for(order.size(), 1 << 18, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) order[i] = entries[i].number();
    });

    // Find the long runs of one code. Any run as long as two clusters holds the first entries of two consecutive
    // clusters, so only those need comparing.
    std::vector<std::span<std::uint32_t>> crowded;
    const std::span<const MortonEntry> all(entries.get(), order.size());
    for (std::size_t i = 0; i + Clusters::size < all.size(); i += Clusters::size) {
        if (all[i].code() != all[i + Clusters::size].code()) continue;
        const auto run = std::ranges::equal_range(all, all[i].code(), {}, &MortonEntry::code);
        crowded.push_back(order.subspan(run.begin() - all.begin(), run.size()));
        i = (run.end() - all.begin() - 1) / Clusters::size * Clusters::size;
    }
    return crowded;
}

/// Sorts each run again, in a grid of its own. One outlier is enough to put a whole scan into one cell.
void refine(const Primitives& primitives, const std::vector<std::span<std::uint32_t>>& runs) {
    base::parallel_for(runs.size(), 1, [&](std::size_t first, std::size_t last) {
        for (const std::span<std::uint32_t> run : std::span(runs).subspan(first, last - first)) {
            Box box;
            for (const std::uint32_t primitive : run) {
                if (const glm::dvec3 center = primitives.center(primitive); finite(center)) box.add(center);
            }
            if (box.empty() || box.min == box.max) continue;
            Indices codes(run.size());
            const auto crowded = sort_in_box(primitives, box, run.data(), codes, run);
            if (crowded.empty() || crowded.front().size() < run.size()) refine(primitives, crowded);
        }
    });
}

}  // namespace

Indices spatial_order(const Positions& positions, const Indices* indices, std::size_t stride) {
    const Primitives primitives{positions, indices, stride};
    Indices order = base::large_vector<std::uint32_t>(indices != nullptr ? indices->size() / stride : positions.size());
    refine(primitives, sort_in_box(primitives, positions.bounds(), nullptr, order, order));
    return order;
}

Box Clusters::bounds(std::size_t cluster) const {
    std::array<std::uint32_t, 3 * size> vertices;
    std::uint32_t* next = vertices.data();
    for_each_vertex(cluster, [&](std::uint32_t vertex) { *next++ = vertex; });
    return positions->bounds_of({vertices.data(), next});
}

}  // namespace pickscope::geometry

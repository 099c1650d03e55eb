// A radix sort by 30-bit Morton codes. Primitives that share a code and fill several clusters are sorted again in a
// finer grid.
#include "geometry/clusters.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <span>

#include "base/memory.hpp"
#include "base/parallel.hpp"

namespace pickscope::geometry {
namespace {

constexpr int code_bits = 30;
constexpr int digit_bits = 10;
constexpr std::size_t digits = 1U << digit_bits;

/// A Morton code above a primitive's number.
using Entry = std::uint64_t;

/// Puts two zero bits after each of the ten bits of a cell's coordinate.
std::uint32_t spread(double cell) {
    // NaN fails the comparison, and lands in cell 0.
    auto x = static_cast<std::uint32_t>(cell > 0 ? std::min(cell, 1023.0) : 0);
    x = (x | x << 16U) & 0x030000FFU;
    x = (x | x << 8U) & 0x0300F00FU;
    x = (x | x << 4U) & 0x030C30C3U;
    return (x | x << 2U) & 0x09249249U;
}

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

/// One stable counting pass over `count` entries by the digit at `shift`. Returns where each digit's entries end.
template <class Source>
std::array<std::uint32_t, digits> distribute(std::size_t count, const Source& entry, int shift, Entry* sorted) {
    std::array<std::uint32_t, digits> places{};
    for (std::size_t i = 0; i < count; ++i) ++places[entry(i) >> shift & (digits - 1)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    for (std::size_t i = 0; i < count; ++i) sorted[places[entry(i) >> shift & (digits - 1)]++] = entry(i);
    return places;
}

/// Sorts entries that share their top digit.
void sort_bucket(std::span<Entry> bucket, std::vector<Entry>& spare) {
    if (bucket.size() < 200) {
        std::ranges::sort(bucket);
        return;
    }
    spare.resize(bucket.size());
    distribute(
        bucket.size(), [&](std::size_t i) { return bucket[i]; }, 32, spare.data());
    distribute(
        bucket.size(), [&](std::size_t i) { return spare[i]; }, 32 + digit_bits, bucket.data());
}

/// Entries sorted by their codes. Those with equal codes keep their order.
template <class Source>
std::unique_ptr<Entry[]> sorted_entries(std::size_t count, const Source& entry) {
    auto entries = std::make_unique_for_overwrite<Entry[]>(count);
    base::prefer_huge_pages(entries.get(), count * sizeof(Entry));
    if (count < digits) {
        for (std::size_t i = 0; i < count; ++i) entries[i] = entry(i);
        std::sort(entries.get(), entries.get() + count);
        return entries;
    }
    // The top digit first, which leaves buckets that fit in a cache and sort side by side.
    const auto ends = distribute(count, entry, 32 + code_bits - digit_bits, entries.get());
    base::parallel_for(digits, 16, [&](std::size_t first, std::size_t last) {
        std::vector<Entry> spare;
        for (std::size_t i = first; i < last; ++i) {
            sort_bucket({entries.get() + (i == 0 ? 0 : ends[i - 1]), entries.get() + ends[i]}, spare);
        }
    });
    return entries;
}

/// Fills `order` with the primitives `number(i)`, sorted by their cells in a grid over a box. Returns the runs of it
/// that share a cell and fill several clusters. `codes` is scratch space, and may be `order` if `number` reads neither.
template <class Number>
std::vector<std::span<std::uint32_t>> sort_in_box(const Primitives& primitives, const Box& box, const Number& number,
                                                  std::span<std::uint32_t> codes, std::span<std::uint32_t> order) {
    // Give each primitive the Morton code of its cell, of 1024 along the box's longest side, and sort by that.
    const glm::dvec3 half = box.max / 2.0 - box.min / 2.0;
    const double scale = 512 / std::max({half.x, half.y, half.z});
    base::parallel_for(order.size(), 1 << 15, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const glm::dvec3 cell = (primitives.center(number(i)) - box.min) * scale;
            codes[i] = spread(cell.x) | spread(cell.y) << 1U | spread(cell.z) << 2U;
        }
    });
    const auto entries =
        sorted_entries(order.size(), [&](std::size_t i) { return Entry{codes[i]} << 32U | number(i); });
    base::parallel_for(order.size(), 1 << 18, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) order[i] = static_cast<std::uint32_t>(entries[i]);
    });

    // Find the long runs of one code. Any run as long as two clusters holds the first entries of two consecutive
    // clusters, so only those need comparing.
    std::vector<std::span<std::uint32_t>> crowded;
    const std::span<const Entry> all(entries.get(), order.size());
    const auto code = [](Entry entry) { return entry >> 32U; };
    for (std::size_t i = 0; i + Clusters::size < all.size(); i += Clusters::size) {
        if (code(all[i]) != code(all[i + Clusters::size])) continue;
        const auto run = std::ranges::equal_range(all, code(all[i]), {}, code);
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
            const auto crowded = sort_in_box(
                primitives, box, [&](std::size_t i) { return run[i]; }, codes, run);
            if (crowded.empty() || crowded.front().size() < run.size()) refine(primitives, crowded);
        }
    });
}

}  // namespace

Indices spatial_order(const Positions& positions, const Indices* indices, std::size_t stride) {
    const Primitives primitives{positions, indices, stride};
    Indices order = base::large_vector<std::uint32_t>(indices != nullptr ? indices->size() / stride : positions.size());
    refine(primitives, sort_in_box(primitives, positions.bounds(), std::identity(), order, order));
    return order;
}

Box Clusters::bounds(std::size_t cluster) const {
    std::array<std::uint32_t, 3 * size> vertices;
    std::uint32_t* next = vertices.data();
    for_each_vertex(cluster, [&](std::uint32_t vertex) { *next++ = vertex; });
    return positions->bounds_of({vertices.data(), next});
}

}  // namespace pickscope::geometry

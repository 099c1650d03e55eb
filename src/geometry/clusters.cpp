#include "geometry/clusters.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <numeric>
#include <span>

#include "geometry/memory.hpp"
#include "geometry/parallel.hpp"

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

Indices morton_codes(const Positions& positions, const Indices* indices, std::size_t stride) {
    const Box& box = positions.bounds();
    const glm::dvec3 size = box.max - box.min;
    const double scale = 1024 / std::max({size.x, size.y, size.z}) / static_cast<double>(stride);
    Indices codes = large_vector<std::uint32_t>(indices != nullptr ? indices->size() / stride : positions.size());
    parallel_for(codes.size(), 1 << 15, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            glm::dvec3 sum(0);
            for (std::size_t k = 0; k < stride; ++k) {
                sum += positions[indices != nullptr ? (*indices)[i * stride + k] : i] - box.min;
            }
            codes[i] = spread(sum.x * scale) | spread(sum.y * scale) << 1U | spread(sum.z * scale) << 2U;
        }
    });
    return codes;
}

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

}  // namespace

Indices spatial_order(const Positions& positions, const Indices* indices, std::size_t stride) {
    Indices order = morton_codes(positions, indices, stride);
    const auto entries = std::make_unique_for_overwrite<Entry[]>(order.size());
    prefer_huge_pages(entries.get(), order.size() * sizeof(Entry));
    const auto entry = [&](std::size_t i) { return Entry{order[i]} << 32U | i; };

    if (order.size() < digits) {
        for (std::size_t i = 0; i < order.size(); ++i) entries[i] = entry(i);
        std::sort(entries.get(), entries.get() + order.size());
    } else {
        // The top digit first, which leaves buckets that fit in a cache and sort side by side.
        const auto ends = distribute(order.size(), entry, 32 + code_bits - digit_bits, entries.get());
        parallel_for(digits, 16, [&](std::size_t first, std::size_t last) {
            std::vector<Entry> spare;
            for (std::size_t i = first; i < last; ++i) {
                sort_bucket({entries.get() + (i == 0 ? 0 : ends[i - 1]), entries.get() + ends[i]}, spare);
            }
        });
    }
    parallel_for(order.size(), 1 << 18, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) order[i] = static_cast<std::uint32_t>(entries[i]);
    });
    return order;
}

}  // namespace pickscope::geometry

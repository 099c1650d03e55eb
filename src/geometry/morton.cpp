// A radix sort of 30-bit codes, in three digits.
#include "geometry/morton.hpp"

#include <array>
#include <numeric>
#include <vector>

#include "base/memory.hpp"
#include "base/parallel.hpp"

namespace pickscope::geometry {
namespace {

constexpr int code_bits = 30;
constexpr int digit_bits = 10;
constexpr std::size_t digits = 1U << digit_bits;

/// One stable counting pass over `count` entries by the digit at `shift`. Returns where each digit's entries end.
template <class Source>
std::array<std::uint32_t, digits> distribute(std::size_t count, const Source& entry, int shift, MortonEntry* sorted) {
    std::array<std::uint32_t, digits> places{};
    for (std::size_t i = 0; i < count; ++i) ++places[entry(i).bits >> shift & (digits - 1)];
    std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
    for (std::size_t i = 0; i < count; ++i) sorted[places[entry(i).bits >> shift & (digits - 1)]++] = entry(i);
    return places;
}

/// Sorts entries that share their top digit.
void sort_bucket(std::span<MortonEntry> bucket, std::vector<MortonEntry>& spare) {
    if (bucket.size() < 200) {
        std::ranges::sort(bucket, {}, &MortonEntry::bits);
        return;
    }
    spare.resize(bucket.size());
    distribute(
        bucket.size(), [&](std::size_t i) { return bucket[i]; }, 32, spare.data());
    distribute(
        bucket.size(), [&](std::size_t i) { return spare[i]; }, 32 + digit_bits, bucket.data());
}

}  // namespace

std::unique_ptr<MortonEntry[]> sort_by_code(std::span<const std::uint32_t> codes, const std::uint32_t* numbers) {
    const std::size_t count = codes.size();
    const auto entry = [&](std::size_t i) {
        return MortonEntry{std::uint64_t{codes[i]} << 32U | (numbers != nullptr ? numbers[i] : i)};
    };
    auto entries = std::make_unique_for_overwrite<MortonEntry[]>(count);
    base::prefer_huge_pages(entries.get(), count * sizeof(MortonEntry));
    if (count < digits) {
        for (std::size_t i = 0; i < count; ++i) entries[i] = entry(i);
        std::ranges::sort(entries.get(), entries.get() + count, {}, &MortonEntry::bits);
        return entries;
    }
    // The top digit first, which leaves buckets that fit in a cache and sort side by side.
    const auto ends = distribute(count, entry, 32 + code_bits - digit_bits, entries.get());
    base::parallel_for(digits, 16, [&](std::size_t first, std::size_t last) {
        std::vector<MortonEntry> spare;
        for (std::size_t i = first; i < last; ++i) {
            sort_bucket({entries.get() + (i == 0 ? 0 : ends[i - 1]), entries.get() + ends[i]}, spare);
        }
    });
    return entries;
}

}  // namespace pickscope::geometry

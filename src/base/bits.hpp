#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace pickscope::base {

/// A set of small numbers: i is bit i % 32 of word i / 32. Shaders read the same layout.
using Bits = std::vector<std::uint32_t>;

inline Bits make_bits(std::size_t count) { return Bits((count + 31) / 32); }
inline void set_bit(std::span<std::uint32_t> bits, std::size_t i) { bits[i / 32] |= 1U << (i % 32); }
inline bool has_bit(std::span<const std::uint32_t> bits, std::size_t i) { return (bits[i / 32] >> (i % 32) & 1U) != 0; }

inline bool has_any_bit(std::span<const std::uint32_t> bits) {
    return std::ranges::any_of(bits, [](std::uint32_t word) { return word != 0; });
}

/// Calls `action` with each number in the set, in rising order.
template <class Action>
void for_each_bit(std::span<const std::uint32_t> bits, Action&& action) {
    for (std::size_t i = 0; i < bits.size(); ++i) {
        for (std::uint32_t word = bits[i]; word != 0; word &= word - 1) action(32 * i + std::countr_zero(word));
    }
}

/// Sets some bits of a word that other threads may be setting too.
inline void set_shared(std::uint32_t& word, std::uint32_t bits) {
#ifdef __cpp_lib_atomic_ref
    const std::atomic_ref shared(word);
    if ((shared.load(std::memory_order_relaxed) & bits) != bits) shared.fetch_or(bits, std::memory_order_relaxed);
#else  // libc++ before 19.
    if ((__atomic_load_n(&word, __ATOMIC_RELAXED) & bits) != bits) __atomic_fetch_or(&word, bits, __ATOMIC_RELAXED);
#endif
}

}  // namespace pickscope::base

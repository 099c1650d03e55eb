/// Large buffers. Most of the time that a binary file takes to load goes into the first touch of each page.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <vector>

namespace pickscope::geometry {

/// Asks for fresh memory to come in huge pages, which take a fraction of the time. It is only a hint.
inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t page = std::size_t{2} << 20;
    const std::size_t lead = -reinterpret_cast<std::uintptr_t>(data) % page;
    if (size >= lead + page) ::madvise(static_cast<char*>(data) + lead, (size - lead) / page * page, MADV_HUGEPAGE);
#endif
}

template <class T>
void reserve_large(std::vector<T>& items, std::size_t count) {
    items.reserve(count);
    prefer_huge_pages(items.data(), count * sizeof(T));
}

/// So many zeros.
template <class T>
std::vector<T> large_vector(std::size_t count) {
    std::vector<T> items;
    reserve_large(items, count);
    items.resize(count);
    return items;
}

}  // namespace pickscope::geometry

/// Large buffers. Most of the time that a binary file takes to load goes into the first touch of each page.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <vector>

#include "geometry/parallel.hpp"

namespace pickscope::geometry {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Asks for fresh memory to come in huge pages, which take a fraction of the time. It is only a hint.
inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
    const std::size_t lead = -reinterpret_cast<std::uintptr_t>(data) % huge_page;
    if (size >= lead + huge_page)
        ::madvise(static_cast<char*>(data) + lead, (size - lead) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

template <class T>
void reserve_large(std::vector<T>& items, std::size_t count) {
    items.reserve(count);
    prefer_huge_pages(items.data(), count * sizeof(T));
}

/// Has the system provide a large buffer's pages now, on all cores. It too is only a hint.
inline void populate([[maybe_unused]] void* data, [[maybe_unused]] std::size_t size) {
#ifdef MADV_POPULATE_WRITE
    const std::size_t lead = -reinterpret_cast<std::uintptr_t>(data) % huge_page;
    parallel_for(size > lead ? (size - lead) / huge_page : 0, 1, [&](std::size_t begin, std::size_t end) {
        ::madvise(static_cast<char*>(data) + lead + begin * huge_page, (end - begin) * huge_page, MADV_POPULATE_WRITE);
    });
#endif
}

/// So many zeros.
template <class T>
std::vector<T> large_vector(std::size_t count) {
    std::vector<T> items;
    reserve_large(items, count);
    populate(items.data(), count * sizeof(T));
    items.resize(count);
    return items;
}

}  // namespace pickscope::geometry

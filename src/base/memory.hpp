/// Large buffers. Most of the time that a binary file takes to load goes into the first touch of each page.
#pragma once

#include <cstddef>
#include <vector>

namespace pickscope::base {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Asks for fresh memory to come in huge pages, which take a fraction of the time. It is only a hint.
void prefer_huge_pages(void* data, std::size_t size);

template <class T>
void reserve_large(std::vector<T>& items, std::size_t count) {
    items.reserve(count);
    prefer_huge_pages(items.data(), count * sizeof(T));
}

/// Has the system provide a large buffer's pages now, on all cores. It too is only a hint.
void populate(void* data, std::size_t size);

/// So many zeros.
template <class T>
std::vector<T> large_vector(std::size_t count) {
    std::vector<T> items;
    reserve_large(items, count);
    populate(items.data(), count * sizeof(T));
    items.resize(count);
    return items;
}

}  // namespace pickscope::base

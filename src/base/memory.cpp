#include "base/memory.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <cstdint>

#include "base/parallel.hpp"

namespace pickscope::base {

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
    const std::size_t lead = -reinterpret_cast<std::uintptr_t>(data) % huge_page;
    if (size >= lead + huge_page)
        ::madvise(static_cast<char*>(data) + lead, (size - lead) / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

void populate([[maybe_unused]] void* data, [[maybe_unused]] std::size_t size) {
#ifdef MADV_POPULATE_WRITE
    const std::size_t lead = -reinterpret_cast<std::uintptr_t>(data) % huge_page;
    parallel_for(size > lead ? (size - lead) / huge_page : 0, 1, [&](std::size_t begin, std::size_t end) {
        ::madvise(static_cast<char*>(data) + lead + begin * huge_page, (end - begin) * huge_page, MADV_POPULATE_WRITE);
    });
#endif
}

}  // namespace pickscope::base

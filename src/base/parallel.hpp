#pragma once

#include <cstddef>
#include <functional>

namespace pickscope::base {

/// How many threads `parallel_for` may use.
std::size_t thread_count();

/// Calls `body(begin, end)` on all cores for pieces of [0, count) of about `grain` items, and waits for them.
/// While it waits, the thread takes up no other tasks, which might want a lock that the caller holds. It is no
/// template, so that only one file pays for compiling oneTBB.
void parallel_for(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body);

}  // namespace pickscope::base

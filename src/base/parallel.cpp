#include "base/parallel.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <future>

namespace pickscope::base {

std::size_t thread_count() { return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()); }

void parallel_for(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& body) {
    if (count <= grain) {
        if (count > 0) body(0, count);
        return;
    }
#ifdef __SANITIZE_THREAD__
    // The sanitiser cannot see how the system's oneTBB hands work over, so under it plain threads share the range.
    auto other = std::async(std::launch::async, body, count / 2, count);
    body(0, count / 2);
    other.get();
#else
    tbb::this_task_arena::isolate([&] {
        // With a context of its own, an error in an outer loop cannot end this one early and unnoticed.
        tbb::task_group_context context(tbb::task_group_context::isolated);
        const auto run = [&](const tbb::blocked_range<std::size_t>& range) { body(range.begin(), range.end()); };
        tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain), run, context);
    });
#endif
}

}  // namespace pickscope::base

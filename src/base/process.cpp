#include <pthread.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <pickscope/detail/process.hpp>

namespace pickscope::detail {

std::int64_t process_id() { return ::getpid(); }

bool stderr_is_terminal() { return ::isatty(STDERR_FILENO) == 1; }

void on_fork(void (*handler)()) { ::pthread_atfork(nullptr, nullptr, handler); }

void skip_exit_handlers() {
#ifdef __GLIBC__
    // The last handler to be registered runs first.
    const auto leave = [](int status, void*) {
        std::fflush(nullptr);
        ::_exit(status);
    };
    ::on_exit(leave, nullptr);
#endif
}

}  // namespace pickscope::detail

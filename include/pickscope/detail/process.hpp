/// What the command and the Python package ask of the operating system. It may change in any release.
#pragma once

#include <cstdint>

namespace pickscope::detail {

/// It differs in a fork.
[[nodiscard]] std::int64_t process_id();

[[nodiscard]] bool stderr_is_terminal();

/// Has `handler` called in the child of every later fork.
void on_fork(void (*handler)());

/// Has `exit` end the process without the exit handlers that have been registered so far. Only glibc can do that.
void skip_exit_handlers();

}  // namespace pickscope::detail

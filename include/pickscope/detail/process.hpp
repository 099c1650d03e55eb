/// What the command and the Python package ask of the operating system. It may change in any release.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace pickscope::detail {

/// The path that some UTF-8 text names. On Windows a path's own constructor would take the text for a legacy code page.
[[nodiscard]] std::filesystem::path path_from(std::string_view utf8);

/// It differs in a fork.
[[nodiscard]] std::int64_t process_id();

[[nodiscard]] bool stderr_is_terminal();

/// Has `handler` called in the child of every later fork.
void on_fork(void (*handler)());

/// Has `exit` end the process without the exit handlers that have been registered so far. Only glibc can do that.
void skip_exit_handlers();

}  // namespace pickscope::detail

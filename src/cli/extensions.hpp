/// The extensions of the files that a command writes.
#pragma once

#include <filesystem>
#include <initializer_list>
#include <string_view>

namespace pickscope::cli {

/// In any case of letters. `wanted` is such as ".png".
bool has_extension(const std::filesystem::path& path, std::string_view wanted);

/// Throws `UsageError` for a path with none of them, unless it is empty. Call it before loading, which may take long.
void require_extension(std::string_view flag, const std::filesystem::path& path,
                       std::initializer_list<std::string_view> extensions);

}  // namespace pickscope::cli

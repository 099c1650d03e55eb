#include "cli/extensions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/request.hpp"

namespace pickscope::cli {

bool has_extension(const std::filesystem::path& path, std::string_view wanted) {
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; };
    return std::ranges::equal(path.extension().string(), wanted, {}, lower);
}

void require_extension(std::string_view flag, const std::filesystem::path& path,
                       std::initializer_list<std::string_view> extensions) {
    std::string list;
    for (const std::string_view extension : extensions) {
        if (path.empty() || has_extension(path, extension)) return;
        list += fmt::format("{}{}", list.empty() ? "" : " or ", extension);
    }
    throw UsageError(fmt::format("{} takes a name that ends in {}, not '{}'", flag, list, path.string()));
}

}  // namespace pickscope::cli

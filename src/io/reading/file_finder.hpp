#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "io/reading/source.hpp"

namespace pickscope::io {

/// Finds the files that a model names, though it was saved on another system or in another place.
class FileFinder {
public:
    explicit FileFinder(const Source& model);

    /// The regular file that `name` means, seen from `folder`. Backslashes, quotes, a legacy code page and another
    /// letter case are forgiven, and so are leading folders that do not exist here.
    std::optional<std::filesystem::path> find(const std::filesystem::path& folder, std::string_view name);

    /// The same for a name in a file's own encoding, seen from that file's folder.
    std::optional<std::filesystem::path> find_beside(Source& source, std::string_view name);

private:
    std::optional<std::filesystem::path> follow(std::filesystem::path folder, const std::filesystem::path& relative);

    [[nodiscard]] bool may_read(const std::filesystem::path& path) const;

    std::optional<std::filesystem::path> root_;  ///< Of a confined model: its folder, with links resolved.

    /// For each folder that was searched, its entries by their names in lower case.
    std::map<std::filesystem::path, std::map<std::string, std::filesystem::path>> listings_;
};

}  // namespace pickscope::io

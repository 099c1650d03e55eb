#include "io/reading/file_finder.hpp"

#include <algorithm>
#include <pickscope/detail/process.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"

namespace pickscope::io {

namespace fs = std::filesystem;

FileFinder::FileFinder(const Source& model) {
    std::error_code ignored;
    if (model.confined) root_ = fs::canonical(fs::absolute(model.path(), ignored).parent_path(), ignored);
}

bool FileFinder::may_read(const fs::path& path) const {
    if (!root_) return true;
    std::error_code ignored;
    const fs::path inside = fs::canonical(path, ignored).lexically_relative(*root_);
    return !root_->empty() && !inside.empty() && *inside.begin() != "..";
}

std::optional<fs::path> FileFinder::find(const fs::path& folder, std::string_view name) {
    constexpr std::size_t longest_name = 1024;
    if (name.size() >= 2 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
    if (name.size() > longest_name) return {};
    std::string text = base::printable(name);
    std::ranges::replace(text, '\\', '/');

    for (std::string_view tail = text; !tail.empty();) {
        if (auto found = follow(folder.empty() ? "." : folder, detail::path_from(tail))) return found;
        const std::size_t slash = tail.find('/');
        if (slash == std::string_view::npos) break;
        tail.remove_prefix(slash + 1);
    }
    return {};
}

std::optional<fs::path> FileFinder::find_beside(Source& source, std::string_view name) {
    const std::string decoded = source.to_utf8(name);
    std::optional<fs::path> found = find(source.path().parent_path(), decoded);
    // An archive that was unpacked with no regard for its code page leaves the same bytes in the names on disk.
    return found || decoded == name ? found : find(source.path().parent_path(), name);
}

std::optional<fs::path> FileFinder::follow(fs::path folder, const fs::path& relative) {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    // The names that a fuzzer makes up must not lead out of its own folder.
    if (relative.has_parent_path() || relative == "..") return {};
#endif
    std::error_code error;
    for (const fs::path& part : relative) {
        if (!may_read(folder)) return {};
        if (fs::exists(folder / part, error)) {
            folder /= part;
            continue;
        }
        const auto [listing, is_new] = listings_.try_emplace(folder);
        if (is_new) {
            for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
                 entry.increment(error)) {
                listing->second[base::lower_case(base::shown(entry->path().filename()))] = entry->path();
            }
        }
        const auto match = listing->second.find(base::lower_case(part.string()));
        if (match == listing->second.end()) return {};
        folder = match->second;
    }
    if (!fs::is_regular_file(folder, error) || !may_read(folder)) return {};
    // One spelling for each file lets callers read it only once.
    fs::path found = fs::canonical(folder, error);
    return error ? folder : found;
}

}  // namespace pickscope::io

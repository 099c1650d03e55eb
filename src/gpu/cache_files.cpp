// Reads, writes and prunes the checksummed files of the cache folder.
#include "gpu/cache_files.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <pickscope/types.hpp>
#include <system_error>
#include <vector>

#include "base/environment.hpp"
#include "base/staged_file.hpp"

namespace pickscope::gpu {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_bytes = std::size_t{256} << 20;
constexpr std::string_view signature = "pickscope cache ";

/// Empty if there is no folder for caches.
fs::path path_of(std::string_view name) {
    const fs::path folder = base::cache_folder();
    return folder.empty() ? folder : folder / name;
}

std::string heading_for(std::string_view bytes) {
    return fmt::format("{}1 {} {:08x}\n", signature, version(), checksum(bytes));
}

bool has_signature(const fs::path& path) {
    std::string start(signature.size(), '\0');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    return start == signature;
}

}  // namespace

std::uint32_t checksum(std::string_view bytes) {
    return static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

std::string read_cached(std::string_view name) {
    const fs::path path = path_of(name);
    std::error_code missing;
    const std::uintmax_t size = fs::file_size(path, missing);
    if (size > max_bytes) return {};
    std::string content(size, '\0');
    std::ifstream(path, std::ios::binary).read(content.data(), static_cast<std::streamsize>(size));
    const std::string bytes = content.substr(content.find('\n') + 1);
    return content.starts_with(heading_for(bytes)) ? bytes : "";
}

void write_cached(std::string_view name, std::string_view bytes) {
    const fs::path path = path_of(name);
    if (path.empty() || bytes.size() > max_bytes) return;
    try {
        fs::create_directories(path.parent_path());
        // The checksum tells a file that a crash has cut short, so there is no need to wait for the disk.
        base::StagedFile file(path);
        file.write(heading_for(bytes));
        file.write(bytes);
        file.commit();
    } catch (const std::system_error&) {
        // The next run does the work again.
    }
}

void prune_cached(std::string_view folder, std::size_t most) {
    std::error_code ignored;
    std::vector<std::pair<fs::file_time_type, fs::path>> files;
    for (fs::directory_iterator entry(path_of(folder), ignored); entry != fs::directory_iterator();
         entry.increment(ignored)) {
        const bool is_hash =
            entry->path().filename().string().find_first_not_of("0123456789abcdef-") == std::string::npos;
        if (is_hash && !entry->is_symlink(ignored) && entry->is_regular_file(ignored)) {
            files.emplace_back(fs::file_time_type(), entry->path());
        }
    }
    if (files.size() <= most) return;
    for (auto& [time, path] : files) time = fs::last_write_time(path, ignored);
    std::sort(files.begin(), files.end(), std::greater());
    for (std::size_t i = most; i < files.size(); ++i) {
        if (has_signature(files[i].second)) fs::remove(files[i].second, ignored);
    }
}

}  // namespace pickscope::gpu

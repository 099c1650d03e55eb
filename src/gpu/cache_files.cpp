#include "gpu/cache_files.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <pickscope/types.hpp>
#include <random>

namespace pickscope::gpu {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_bytes = std::size_t{256} << 20;

/// Empty if there is no folder for caches.
fs::path path_of(std::string_view name) {
    if (const char* folder = std::getenv("XDG_CACHE_HOME"); folder != nullptr && *folder == '/') {
        return fs::path(folder) / "pickscope" / name;
    }
    const char* home = std::getenv("HOME");
    return home != nullptr && *home == '/' ? fs::path(home) / ".cache/pickscope" / name : fs::path();
}

std::string heading_for(std::string_view bytes) {
    return fmt::format("pickscope cache 1 {} {:08x}\n", version(), checksum(bytes));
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
    std::error_code ignored;
    fs::create_directories(path.parent_path(), ignored);
    // Under another name first, so that a process that starts meanwhile finds a whole file.
    const fs::path temporary = fmt::format("{}.{:x}", path.string(), std::random_device()());
    std::ofstream file(temporary, std::ios::binary);
    file << heading_for(bytes) << bytes;
    file.close();
    if (file) fs::rename(temporary, path, ignored);
    fs::remove(temporary, ignored);
}

}  // namespace pickscope::gpu

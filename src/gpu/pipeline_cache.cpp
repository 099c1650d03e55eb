#include "gpu/pipeline_cache.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <cstdlib>
#include <fstream>
#include <pickscope/types.hpp>
#include <random>

namespace pickscope::gpu {
namespace {

constexpr std::size_t max_bytes = std::size_t{256} << 20;

std::filesystem::path cache_folder() {
    if (const char* folder = std::getenv("XDG_CACHE_HOME"); folder != nullptr && *folder == '/') return folder;
    const char* home = std::getenv("HOME");
    return home != nullptr && *home == '/' ? std::filesystem::path(home) / ".cache" : std::filesystem::path();
}

std::string heading_for(std::string_view data) {
    const uLong checksum = crc32_z(0, reinterpret_cast<const Bytef*>(data.data()), data.size());
    return fmt::format("pickscope pipelines 1 {} {:08x}\n", version(), checksum);
}

/// The driver's bytes, or none if the file is missing, damaged or from another version.
std::string read_intact(const std::filesystem::path& path) {
    std::error_code missing;
    const std::uintmax_t size = std::filesystem::file_size(path, missing);
    if (size > max_bytes) return {};
    std::string bytes(size, '\0');
    std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size));
    const std::string data = bytes.substr(bytes.find('\n') + 1);
    return bytes.starts_with(heading_for(data)) ? data : "";
}

/// Writes under another name first, so that a process that starts meanwhile finds a whole file.
void replace(const std::filesystem::path& path, const std::string& bytes) {
    std::filesystem::create_directories(path.parent_path());
    const std::filesystem::path temporary = fmt::format("{}.{:x}", path.string(), std::random_device()());
    std::ofstream file(temporary, std::ios::binary);
    file << bytes;
    file.close();
    std::error_code ignored;
    if (file) std::filesystem::rename(temporary, path, ignored);
    std::filesystem::remove(temporary, ignored);
}

}  // namespace

PipelineCache::PipelineCache(VkDevice device, const VkPhysicalDeviceProperties& properties) : device_(device) {
    if (const std::filesystem::path folder = cache_folder(); !folder.empty()) {
        path_ = folder / "pickscope" / fmt::format("pipelines-{:x}-{:x}", properties.vendorID, properties.deviceID);
    }
    // The driver itself ignores what an older driver wrote.
    const std::string data = read_intact(path_);
    stored_heading_ = heading_for(data);
    const VkPipelineCacheCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO,
                                         .initialDataSize = data.size(),
                                         .pInitialData = data.data()};
    if (vkCreatePipelineCache(device, &info, nullptr, &handle_) != VK_SUCCESS) handle_ = VK_NULL_HANDLE;
}

void PipelineCache::save() noexcept {
    std::size_t size = 0;
    if (handle_ == VK_NULL_HANDLE || path_.empty()) return;
    if (vkGetPipelineCacheData(device_, handle_, &size, nullptr) != VK_SUCCESS || size > max_bytes) return;
    try {
        std::string data(size, '\0');
        if (vkGetPipelineCacheData(device_, handle_, &size, data.data()) != VK_SUCCESS) return;
        data.resize(size);
        const std::string heading = heading_for(data);
        if (heading == stored_heading_) return;
        replace(path_, heading + data);
        stored_heading_ = heading;
    } catch (const std::exception&) {
        // The next run compiles again.
    }
}

}  // namespace pickscope::gpu

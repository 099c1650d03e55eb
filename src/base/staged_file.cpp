#include "base/staged_file.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cerrno>
#include <pickscope/detail/process.hpp>
#include <system_error>
#include <utility>

#include "base/os/os.hpp"

namespace pickscope::base {
namespace {

[[noreturn]] void fail() {
    const int code = errno;
    throw std::system_error(code, std::generic_category());
}

}  // namespace

StagedFile::StagedFile(std::filesystem::path target) : target_(std::move(target)) {
    static std::atomic<unsigned> counter = 0;
    do {
        temporary_ = target_.parent_path() / fmt::format(".pickscope-{}-{}.tmp", detail::process_id(), counter++);
        descriptor_ = os::create_new(temporary_);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) fail();
}

StagedFile::~StagedFile() {
    if (descriptor_ >= 0) os::close(descriptor_);
    std::error_code ignored;
    if (!temporary_.empty()) std::filesystem::remove(temporary_, ignored);
}

void StagedFile::set_permissions(std::filesystem::perms permissions) const {
    std::error_code ignored;
    std::filesystem::permissions(temporary_, permissions, ignored);
}

void StagedFile::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        const std::int64_t written = os::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) fail();
        bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void StagedFile::sync() const {
    if (!os::sync(descriptor_)) fail();
}

void StagedFile::commit() {
    os::close(std::exchange(descriptor_, -1));
    std::filesystem::rename(temporary_, target_);
    temporary_.clear();
}

}  // namespace pickscope::base

#include "base/staged_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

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
        temporary_ = target_.parent_path() / fmt::format(".pickscope-{}-{}.tmp", ::getpid(), counter++);
        descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ < 0) fail();
}

StagedFile::~StagedFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void StagedFile::set_permissions(std::filesystem::perms permissions) const {
    ::fchmod(descriptor_, static_cast<mode_t>(permissions));
}

void StagedFile::write(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) fail();
        bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void StagedFile::sync() const {
    // Some file systems cannot sync at all.
    if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();
}

void StagedFile::commit() {
    ::close(std::exchange(descriptor_, -1));
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
    temporary_.clear();
}

}  // namespace pickscope::base

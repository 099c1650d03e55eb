#include "io/disk.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <pickscope/error.hpp>

#include "io/encoding.hpp"
#include "io/memory.hpp"

namespace pickscope::io {

namespace fs = std::filesystem;

namespace {

constexpr std::size_t read_size = std::size_t{16} << 20;
constexpr std::size_t buffer_size = std::size_t{256} << 10;

[[noreturn]] void fail(std::string_view verb, const fs::path& path, std::string_view cause) {
    throw Error(ErrorCode::file, fmt::format("cannot {} {}: {}", verb, shown(path), cause));
}

std::string system_cause() { return std::generic_category().message(errno); }

void require_regular(std::string_view verb, const fs::path& path, const struct stat& status) {
    if (S_ISDIR(status.st_mode)) fail(verb, path, "it is a folder");
    if (!S_ISREG(status.st_mode)) fail(verb, path, "it is not a regular file");
}

}  // namespace

std::string shown(const fs::path& path) { return printable(path.native()); }

void Descriptor::reset(int number) {
    if (number_ >= 0) ::close(number_);
    number_ = number;
}

InputFile::InputFile(const fs::path& path, const std::function<void(double)>& report) {
    // Merely opening a device or a pipe can block or have effects, so look first, and again at what was opened.
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0) fail("read", path, system_cause());
    require_regular("read", path, status);
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    if (file.number() < 0 || ::fstat(file.number(), &status) != 0) fail("read", path, system_cause());
    require_regular("read", path, status);

    const auto size = static_cast<std::size_t>(status.st_size);
    data_ = std::make_unique_for_overwrite<char[]>(size);
    prefer_huge_pages(data_.get(), size);
    while (size_ < size) {
        const ssize_t got = ::read(file.number(), data_.get() + size_, std::min(read_size, size - size_));
        if (got == 0) break;
        if (got < 0 && errno == EINTR) continue;
        if (got < 0) fail("read", path, system_cause());
        size_ += static_cast<std::size_t>(got);
        if (report) report(static_cast<double>(size_) / static_cast<double>(size));
    }
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)), target_(path_) {
    struct stat old {};
    const bool replaces = ::stat(path_.c_str(), &old) == 0;
    if (replaces) {
        require_regular("write", path_, old);
        if (::access(path_.c_str(), W_OK) != 0) fail("write", path_, system_cause());
        std::error_code error;
        target_ = fs::canonical(path_, error);
        if (error) fail("write", path_, error.message());
    }

    static std::atomic<unsigned> counter = 0;
    do {
        temporary_ = target_.parent_path() / fmt::format(".pickscope-{}-{}.tmp", ::getpid(), counter++);
        file_.reset(::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    } while (file_.number() < 0 && errno == EEXIST);
    if (file_.number() < 0) fail("write", path_, errno == ENOENT ? "its folder does not exist" : system_cause());
    if (replaces) ::fchmod(file_.number(), old.st_mode & 0777);
}

OutputFile::~OutputFile() {
    if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
    size_ += bytes.size();
    if (buffer_.size() + bytes.size() < buffer_size) {
        buffer_ += bytes;
        return;
    }
    write_through(buffer_);
    buffer_.clear();
    write_through(bytes);
}

void OutputFile::write_through(std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(file_.number(), bytes.data(), bytes.size());
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) fail("write", path_, system_cause());
        bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void OutputFile::commit() {
    write_through(buffer_);
    // Some file systems report a full disk only when the data must reach it. Others cannot sync at all.
    if (::fsync(file_.number()) != 0 && errno != EINVAL) fail("write", path_, system_cause());
    file_.reset();
    if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail("write", path_, system_cause());
    temporary_.clear();
}

void write_file(const fs::path& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

std::optional<fs::path> FileFinder::find(const fs::path& folder, std::string_view name) {
    constexpr std::size_t longest_name = 1024;
    if (name.size() >= 2 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
    if (name.size() > longest_name) return {};
    std::string text = printable(name);
    std::ranges::replace(text, '\\', '/');

    for (std::string_view tail = text; !tail.empty();) {
        if (auto found = follow(folder.empty() ? "." : folder, tail)) return found;
        const std::size_t slash = tail.find('/');
        if (slash == std::string_view::npos) break;
        tail.remove_prefix(slash + 1);
    }
    return {};
}

std::optional<fs::path> FileFinder::follow(fs::path folder, const fs::path& relative) {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    // The names that a fuzzer makes up must not lead out of its own folder.
    if (relative.has_parent_path() || relative == "..") return {};
#endif
    std::error_code error;
    for (const fs::path& part : relative) {
        if (fs::exists(folder / part, error)) {
            folder /= part;
            continue;
        }
        const auto [listing, is_new] = listings_.try_emplace(folder);
        if (is_new) {
            for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
                 entry.increment(error)) {
                listing->second[lower_case(shown(entry->path().filename()))] = entry->path();
            }
        }
        const auto match = listing->second.find(lower_case(part.native()));
        if (match == listing->second.end()) return {};
        folder = match->second;
    }
    if (!fs::is_regular_file(folder, error)) return {};
    // One spelling for each file lets callers read it only once.
    fs::path found = fs::canonical(folder, error);
    return error ? folder : found;
}

}  // namespace pickscope::io

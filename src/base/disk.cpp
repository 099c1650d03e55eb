#include "base/disk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <pickscope/error.hpp>
#include <system_error>

#include "base/encoding.hpp"
#include "base/memory.hpp"
#include "base/os/os.hpp"

namespace pickscope::base {

namespace fs = std::filesystem;

namespace {

constexpr std::size_t read_size = std::size_t{16} << 20;
constexpr std::size_t buffer_size = std::size_t{256} << 10;

[[noreturn]] void fail(std::string_view verb, const fs::path& path, std::string_view cause) {
    throw Error(ErrorCode::file, fmt::format("cannot {} {}: {}", verb, shown(path), cause));
}

std::string system_cause() { return std::generic_category().message(errno); }

void require_regular(std::string_view verb, const fs::path& path, fs::file_status status) {
    if (fs::is_directory(status)) fail(verb, path, "it is a folder");
    if (!fs::is_regular_file(status)) fail(verb, path, "it is not a regular file");
}

/// An open file descriptor, or a negative number.
class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number_ >= 0) os::close(number_);
    }

    [[nodiscard]] int number() const { return number_; }

private:
    int number_;
};

/// Runs steps of writing a file, and names it if the system refuses one.
template <class Steps>
void writing(const fs::path& path, const Steps& steps) {
    try {
        steps();
    } catch (const std::system_error& error) {
        const bool is_missing = error.code() == std::errc::no_such_file_or_directory;
        fail("write", path, is_missing ? "its folder does not exist" : error.code().message());
    }
}

}  // namespace

std::string shown(const fs::path& path) { return printable(path.string()); }

InputFile::InputFile(const fs::path& path, const std::function<void(double)>& report) {
    // Merely opening a device or a pipe can block or have effects, so look first, and again at what was opened.
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error) fail("read", path, error.message());
    require_regular("read", path, status);
    const Descriptor file(os::open_to_read(path));
    if (file.number() < 0) fail("read", path, system_cause());
    const std::optional<std::uint64_t> regular_size = os::regular_size(file.number());
    if (!regular_size) fail("read", path, "it is not a regular file");

    const auto size = static_cast<std::size_t>(*regular_size);
    data_ = std::make_unique_for_overwrite<char[]>(size);
    prefer_huge_pages(data_.get(), size);
    while (size_ < size) {
        const std::int64_t got = os::read(file.number(), data_.get() + size_, std::min(read_size, size - size_));
        if (got == 0) break;
        if (got < 0 && errno == EINTR) continue;
        if (got < 0) fail("read", path, system_cause());
        size_ += static_cast<std::size_t>(got);
        if (report) report(static_cast<double>(size_) / static_cast<double>(size));
    }
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
    std::error_code unknown;
    const fs::file_status old = fs::status(path_, unknown);
    const bool replaces = fs::exists(old);
    if (replaces) {
        require_regular("write", path_, old);
        if (!os::is_writable(path_)) fail("write", path_, system_cause());
    }
    // A link stays, and the file that it leads to is replaced.
    writing(path_, [&] { file_ = std::make_unique<StagedFile>(replaces ? fs::canonical(path_) : path_); });
    if (replaces) file_->set_permissions(old.permissions() & fs::perms::all);
}

void OutputFile::write(std::string_view bytes) {
    size_ += bytes.size();
    if (buffer_.size() + bytes.size() < buffer_size) {
        buffer_ += bytes;
        return;
    }
    writing(path_, [&] {
        file_->write(buffer_);
        buffer_.clear();
        file_->write(bytes);
    });
}

void OutputFile::commit() {
    writing(path_, [&] {
        file_->write(buffer_);
        file_->sync();
        file_->commit();
    });
}

void write_file(const fs::path& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

}  // namespace pickscope::base

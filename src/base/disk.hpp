/// Reading and writing whole files.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <pickscope/types.hpp>
#include <string>
#include <string_view>

#include "base/staged_file.hpp"

namespace pickscope::base {

/// A path as it is shown in a message.
std::string shown(const std::filesystem::path& path);

/// The whole of a regular file. It is copied, not mapped: a mapped file that shrinks would crash the process.
class InputFile {
public:
    /// Throws `ErrorCode::file`. `report` is told the share that is read, and may throw.
    explicit InputFile(const std::filesystem::path& path, const std::function<void(double)>& report = {});

    [[nodiscard]] std::string_view bytes() const { return {data_.get(), size_}; }

private:
    std::unique_ptr<char[]> data_;
    std::size_t size_ = 0;
};

/// A file that takes the place of `path` only at `commit`. Until then, and after any failure, the old one is intact.
class OutputFile {
public:
    /// All members throw `ErrorCode::file`.
    explicit OutputFile(std::filesystem::path path);

    void write(std::string_view bytes);
    void commit();

    [[nodiscard]] std::uint64_t size() const { return size_; }

private:
    std::filesystem::path path_;
    std::unique_ptr<StagedFile> file_;
    std::string buffer_;
    std::uint64_t size_ = 0;
};

/// Writes a whole file through an `OutputFile`.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace pickscope::base

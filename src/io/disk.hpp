/// All that the readers and writers do with the file system.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <pickscope/types.hpp>
#include <string>
#include <string_view>

namespace pickscope::io {

/// A path as it is shown in a message.
std::string shown(const std::filesystem::path& path);

/// An open file descriptor, or a negative number.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { reset(); }

    [[nodiscard]] int number() const { return number_; }
    void reset(int number = -1);

private:
    int number_;
};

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
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    void commit();

    [[nodiscard]] std::uint64_t size() const { return size_; }

private:
    void write_through(std::string_view bytes);

    std::filesystem::path path_;
    std::filesystem::path target_;  ///< Where `path_` leads, if it is a link.
    std::filesystem::path temporary_;
    Descriptor file_;
    std::string buffer_;
    std::uint64_t size_ = 0;
};

/// Writes a whole file through an `OutputFile`.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Finds the files that a model names, though it was saved on another system or in another place.
class FileFinder {
public:
    /// The regular file that `name` means, seen from `folder`. Backslashes, quotes, a legacy code page and another
    /// letter case are forgiven, and so are leading folders that do not exist here.
    std::optional<std::filesystem::path> find(const std::filesystem::path& folder, std::string_view name);

private:
    std::optional<std::filesystem::path> follow(std::filesystem::path folder, const std::filesystem::path& relative);

    /// For each folder that was searched, its entries by their names in lower case.
    std::map<std::filesystem::path, std::map<std::string, std::filesystem::path>> listings_;
};

}  // namespace pickscope::io

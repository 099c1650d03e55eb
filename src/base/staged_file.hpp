/// Replacing a file all at once.
#pragma once

#include <filesystem>
#include <string_view>

namespace pickscope::base {

/// A new file beside `target` that takes its place at `commit`, and is removed if that is never reached.
/// All members throw `std::system_error`.
class StagedFile {
public:
    explicit StagedFile(std::filesystem::path target);
    StagedFile(const StagedFile&) = delete;
    StagedFile& operator=(const StagedFile&) = delete;
    ~StagedFile();

    /// Does nothing on a file system that has none.
    void set_permissions(std::filesystem::perms permissions) const;

    /// It keeps no buffer.
    void write(std::string_view bytes) const;

    /// Waits for the disk. Some file systems report that it is full only then.
    void sync() const;

    void commit();

private:
    std::filesystem::path target_;
    std::filesystem::path temporary_;
    int descriptor_ = -1;
};

}  // namespace pickscope::base

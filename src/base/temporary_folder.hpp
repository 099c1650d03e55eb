#pragma once

#include <filesystem>

namespace pickscope::base {

/// A new folder among the system's temporary files, which only this user may enter. It is removed with all in it.
class TemporaryFolder {
public:
    /// Throws `ErrorCode::file`.
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace pickscope::base

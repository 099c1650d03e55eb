#pragma once

#include <pickscope/detail/export.hpp>
#include <stdexcept>
#include <string>

namespace pickscope {

/// Why a call failed.
enum class ErrorCode {
    invalid_argument,  ///< A wrong size, index, name or value. The message names it.
    removed,           ///< The handle's object was removed, or its scene is gone.
    file,              ///< A file cannot be opened, read or written.
    format,            ///< A file's content is broken, ambiguous or unsupported.
    cancelled,         ///< A progress callback asked to stop.
    no_device,         ///< No usable Vulkan device. The message says what to install.
    no_display,        ///< A window cannot be opened.
    out_of_memory,     ///< The device has no memory left.
    limit,             ///< The scene or image is past a stated limit.
    device_lost,       ///< The device stopped working. The scene's data is intact, and the next call opens it again.
};

/// What the library throws. Running out of host memory throws `std::bad_alloc`.
class PICKSCOPE_API Error : public std::runtime_error {
public:
    Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

    [[nodiscard]] ErrorCode code() const noexcept { return code_; }

private:
    ErrorCode code_;
};

}  // namespace pickscope

/// What is kept between runs, in `$XDG_CACHE_HOME/pickscope` or `~/.cache/pickscope`.
///
/// A file is a line with its format's version and a checksum, then the bytes. Drivers may crash on damaged bytes, so
/// none are returned that fail the checksum. A file that cannot be read or written only costs time.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pickscope::gpu {

std::uint32_t checksum(std::string_view bytes);

/// Empty if the file is missing, damaged or from another version.
std::string read_cached(std::string_view name);

void write_cached(std::string_view name, std::string_view bytes);

/// Keeps the `most` files of a folder that were written last. It removes only regular files that any version of
/// `write_cached` wrote, and whose names are hexadecimal digits and dashes.
void prune_cached(std::string_view folder, std::size_t most);

}  // namespace pickscope::gpu

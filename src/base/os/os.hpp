/// The few calls that differ between operating systems. posix.cpp and windows.cpp each have them all.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace pickscope::base::os {

// Files, by their descriptors. A call that fails returns a negative number or false, and sets `errno`.

/// It does not wait, even for a pipe.
int open_to_read(const std::filesystem::path& path);

/// Fails if the file exists.
int create_new(const std::filesystem::path& path);

/// Unset for anything but a regular file.
std::optional<std::uint64_t> regular_size(int descriptor);

/// Each returns how many bytes it moved, which may be fewer than were asked for.
std::int64_t read(int descriptor, char* bytes, std::size_t count);
std::int64_t write(int descriptor, const char* bytes, std::size_t count);

/// Waits for the disk.
bool sync(int descriptor);

void close(int descriptor);

bool is_writable(const std::filesystem::path& path);

// Shared libraries.

/// Loads one for the rest of the process, and keeps its symbols from other libraries. Null if it cannot.
void* open_library(const std::filesystem::path& path);

/// Why `open_library` has just failed on this thread.
std::string library_failure();

/// Null if it has none of that name.
void* find_symbol(void* library, const char* name);

/// The program or shared library that holds this code. Empty if the system does not tell.
std::filesystem::path own_file();

// Text.

struct Decoded {
    std::string utf8;
    bool is_valid = true;  ///< False if some bytes were no character, and became U+FFFD.
};

using Decoder = std::function<Decoded(std::string_view bytes)>;

/// For a code page by its name in lower case, such as "windows-1251" or "gbk". Null if the system does not know it.
Decoder decoder_for(const std::string& name);

}  // namespace pickscope::base::os

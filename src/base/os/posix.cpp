// Linux, macOS and their kin.
#ifndef _WIN32
#include <dlfcn.h>
#include <fcntl.h>
#include <iconv.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <link.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <pickscope/detail/process.hpp>

#include "base/os/os.hpp"

namespace pickscope::base::os {
namespace {

Decoded decode(iconv_t converter, std::string_view bytes) {
    Decoded result;
    std::array<char, 4096> buffer;
    // iconv only reads its input, though it does not declare so.
    char* in = const_cast<char*>(bytes.data());
    std::size_t in_left = bytes.size();
    for (bool is_done = false; !is_done;) {
        char* out = buffer.data();
        std::size_t out_left = buffer.size();
        // A last call with no input gives the letter that iconv held back in case an accent followed.
        is_done = in_left == 0;
        const std::size_t status = iconv(converter, is_done ? nullptr : &in, &in_left, &out, &out_left);
        const bool is_stuck = status == static_cast<std::size_t>(-1) && errno != E2BIG;
        result.utf8.append(buffer.data(), out);
        if (!is_stuck) continue;
        result.utf8 += "\uFFFD";
        result.is_valid = false;
        if (in_left > 0) ++in, --in_left;
    }
    return result;
}

}  // namespace

int open_to_read(const std::filesystem::path& path) { return ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK); }

int create_new(const std::filesystem::path& path) {
    return ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

std::optional<std::uint64_t> regular_size(int descriptor) {
    struct stat status {};
    if (::fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return {};
    return status.st_size;
}

std::int64_t read(int descriptor, char* bytes, std::size_t count) { return ::read(descriptor, bytes, count); }

std::int64_t write(int descriptor, const char* bytes, std::size_t count) {
    return ::write(descriptor, bytes, std::min<std::size_t>(count, 1 << 30));  // macOS refuses 2 GB.
}

bool sync(int descriptor) { return ::fsync(descriptor) == 0 || errno == EINVAL; }  // Some file systems cannot.

void close(int descriptor) { ::close(descriptor); }

bool is_writable(const std::filesystem::path& path) { return ::access(path.c_str(), W_OK) == 0; }

void* open_library(const std::filesystem::path& path) { return ::dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL); }

std::string library_failure() {
    const char* cause = ::dlerror();
    return cause != nullptr ? cause : "";
}

void* find_symbol(void* library, const char* name) { return ::dlsym(library, name); }

std::filesystem::path own_file() {
    static const char marker = 0;
    std::error_code ignored;
    Dl_info found{};
#ifdef __GLIBC__
    // For the program itself `dladdr` gives the name by which it was called, which may be no path.
    link_map* object = nullptr;
    if (::dladdr1(&marker, &found, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) == 0) return {};
    return std::filesystem::canonical(*object->l_name != '\0' ? object->l_name : "/proc/self/exe", ignored);
#else
    return ::dladdr(&marker, &found) != 0 ? std::filesystem::canonical(found.dli_fname, ignored) : "";
#endif
}

Decoder decoder_for(const std::string& name) {
    iconv_t opened = iconv_open("UTF-8", name.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) return nullptr;
    const std::shared_ptr<std::remove_pointer_t<iconv_t>> converter(opened, iconv_close);
    return [converter](std::string_view bytes) { return decode(converter.get(), bytes); };
}

}  // namespace pickscope::base::os

namespace pickscope::detail {

std::filesystem::path path_from(std::string_view utf8) { return utf8; }

std::int64_t process_id() { return ::getpid(); }

bool stderr_is_terminal() { return ::isatty(STDERR_FILENO) == 1; }

void on_fork(void (*handler)()) { ::pthread_atfork(nullptr, nullptr, handler); }

void skip_exit_handlers() {
#ifdef __GLIBC__
    // The last handler to be registered runs first.
    const auto leave = [](int status, void*) {
        std::fflush(nullptr);
        ::_exit(status);
    };
    ::on_exit(leave, nullptr);
#endif
}

}  // namespace pickscope::detail
#endif

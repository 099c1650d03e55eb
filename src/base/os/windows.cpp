// Windows, through its C library where that suffices.
#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#include <windows.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <pickscope/detail/process.hpp>
#include <system_error>
#include <utility>

#include "base/os/os.hpp"

namespace pickscope::base::os {
namespace {

/// The C library counts bytes in an `int`.
unsigned at_most_a_gigabyte(std::size_t count) { return static_cast<unsigned>(std::min<std::size_t>(count, 1 << 30)); }

/// Windows' number for a code page; 0 if the name is none that is known.
unsigned code_page_number(std::string name) {
    std::erase(name, '-');
    static const std::map<std::string_view, unsigned> named{
        {"ascii", 20127},  {"big5", 950},      {"eucjp", 20932},     {"euckr", 949},         {"gb18030", 54936},
        {"gb2312", 936},   {"gbk", 936},       {"iso2022jp", 50220}, {"koi8r", 20866},       {"koi8u", 21866},
        {"latin1", 28591}, {"latin2", 28592},  {"macintosh", 10000}, {"maccyrillic", 10007}, {"tis620", 874},
        {"uhc", 949},      {"usascii", 20127}, {"utf8", CP_UTF8}};
    if (const auto found = named.find(name); found != named.end()) return found->second;

    // The other names end in a number, which is counted from a start.
    static const std::map<std::string_view, unsigned> starts{{"cp", 0}, {"ibm", 0}, {"iso8859", 28590}, {"windows", 0}};
    for (const auto& [prefix, start] : starts) {
        if (!name.starts_with(prefix)) continue;
        unsigned number = 0;
        const char* end = name.data() + name.size();
        // Numbers under 4 stand for the system's own code pages.
        if (std::from_chars(name.data() + prefix.size(), end, number).ptr == end && start + number >= 4)
            return start + number;
    }
    return 0;
}

Decoded decode(unsigned code_page, std::string_view bytes) {
    if (bytes.empty()) return {};
    const int size = static_cast<int>(std::min<std::size_t>(bytes.size(), INT_MAX / 3));
    std::wstring wide(size, L'\0');
    const auto widen = [&](DWORD flags) {
        return MultiByteToWideChar(code_page, flags, bytes.data(), size, wide.data(), size);
    };
    int count = widen(MB_ERR_INVALID_CHARS);
    const bool is_valid = count > 0 || GetLastError() == ERROR_INVALID_FLAGS;
    if (count == 0) count = widen(0);

    std::string utf8(std::size_t{3} * count, '\0');
    utf8.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), count, utf8.data(), 3 * count, nullptr, nullptr));
    return {std::move(utf8), is_valid && std::cmp_equal(size, bytes.size())};
}

}  // namespace

int open_to_read(const std::filesystem::path& path) {
    return _wopen(path.c_str(), _O_RDONLY | _O_BINARY | _O_NOINHERIT);
}

int create_new(const std::filesystem::path& path) {
    return _wopen(path.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
}

std::optional<std::uint64_t> regular_size(int descriptor) {
    struct _stat64 status {};
    if (_fstat64(descriptor, &status) != 0 || (status.st_mode & _S_IFMT) != _S_IFREG) return {};
    return status.st_size;
}

std::int64_t read(int descriptor, char* bytes, std::size_t count) {
    return _read(descriptor, bytes, at_most_a_gigabyte(count));
}

std::int64_t write(int descriptor, const char* bytes, std::size_t count) {
    return _write(descriptor, bytes, at_most_a_gigabyte(count));
}

bool sync(int descriptor) { return _commit(descriptor) == 0; }

void close(int descriptor) { _close(descriptor); }

bool is_writable(const std::filesystem::path& path) { return _waccess(path.c_str(), 2) == 0; }

void* open_library(const std::filesystem::path& path) {
    // With these flags the current folder is not searched.
    return LoadLibraryExW(path.c_str(), nullptr, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

std::string library_failure() { return std::system_category().message(static_cast<int>(GetLastError())); }

void* find_symbol(void* library, const char* name) {
    return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(library), name));
}

std::filesystem::path own_file() {
    static const wchar_t marker = 0;
    HMODULE own = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT, &marker,
                       &own);
    std::wstring name(32768, L'\0');
    name.resize(GetModuleFileNameW(own, name.data(), static_cast<DWORD>(name.size())));
    return name;
}

Decoder decoder_for(const std::string& name) {
    const unsigned code_page = code_page_number(name);
    if (code_page == 0 || IsValidCodePage(code_page) == FALSE) return nullptr;
    return [code_page](std::string_view bytes) { return decode(code_page, bytes); };
}

}  // namespace pickscope::base::os

namespace pickscope::detail {

std::filesystem::path path_from(std::string_view utf8) {
    const int size = static_cast<int>(std::min<std::size_t>(utf8.size(), INT_MAX));
    std::wstring wide(size, L'\0');
    wide.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, wide.data(), size));
    return wide;
}

std::int64_t process_id() { return GetCurrentProcessId(); }

bool stderr_is_terminal() { return _isatty(2) != 0; }

void on_fork(void (* /*handler*/)()) {}  // Windows has no fork.

void skip_exit_handlers() {}

}  // namespace pickscope::detail
#endif

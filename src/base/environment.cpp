#include "base/environment.hpp"

#include <cstdlib>
#include <pickscope/detail/process.hpp>

namespace pickscope::base {

std::string environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

bool environment_flag(const char* name) {
    const std::string value = environment(name);
    return !value.empty() && value != "0";
}

std::filesystem::path cache_folder() {
    if (const std::filesystem::path caches = detail::path_from(environment("XDG_CACHE_HOME")); caches.is_absolute()) {
        return caches / "pickscope";
    }
#ifdef _WIN32
    const std::filesystem::path local = detail::path_from(environment("LOCALAPPDATA"));
    return local.is_absolute() ? local / "pickscope/cache" : std::filesystem::path();
#else
    const std::filesystem::path home = detail::path_from(environment("HOME"));
    return home.is_absolute() ? home / ".cache/pickscope" : std::filesystem::path();
#endif
}

}  // namespace pickscope::base

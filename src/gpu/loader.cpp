#include "gpu/loader.hpp"

#include <vector>

#include "base/checks.hpp"
#include "base/environment.hpp"
#include "base/os/os.hpp"

namespace pickscope::gpu {
namespace {

/// The libraries to try, in order.
std::vector<std::filesystem::path> loader_files() {
#if defined(_WIN32)
    return {"vulkan-1.dll"};
#elif defined(__APPLE__)
    // macOS does not search where the Vulkan SDK, Homebrew and MacPorts install.
    std::vector<std::filesystem::path> folders{"", "/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"};
    if (const std::filesystem::path sdk = base::environment("VULKAN_SDK"); !sdk.empty()) {
        folders.insert(folders.begin(), sdk / "lib");
    }
    std::vector<std::filesystem::path> files;
    for (const char* name : {"libvulkan.1.dylib", "libMoltenVK.dylib"}) {
        for (const std::filesystem::path& folder : folders) files.push_back(folder / name);
    }
    return files;
#else
    return {"libvulkan.so.1", "libvulkan.so"};
#endif
}

// Found as the library loads, since its path may be relative to a folder that the program then leaves.
const std::filesystem::path own_folder = base::os::own_file().parent_path();

}  // namespace

PFN_vkGetInstanceProcAddr open_system_loader() {
    for (const std::filesystem::path& file : loader_files()) {
        if (void* library = base::os::open_library(file)) {
            return reinterpret_cast<PFN_vkGetInstanceProcAddr>(base::os::find_symbol(library, "vkGetInstanceProcAddr"));
        }
    }
    return nullptr;
}

std::filesystem::path bundled_driver_file() {
    if (own_folder.empty()) return {};
    // The wheel has it beside the module, and the tarball in lib, beside the command's bin.
    for (const std::filesystem::path& folder : {own_folder, own_folder.parent_path() / "lib"}) {
        std::error_code ignored;
        std::filesystem::path file = folder / "libpickscope_lavapipe.so";
        if (std::filesystem::exists(file, ignored)) return file;
    }
    return {};
}

PFN_vkGetInstanceProcAddr open_bundled_driver() {
    void* library = base::os::open_library(bundled_driver_file());
    void* entry = library != nullptr ? base::os::find_symbol(library, "vk_icdGetInstanceProcAddr") : nullptr;
    if (entry == nullptr) {
        base::fail(ErrorCode::no_device, "Pickscope's own Vulkan driver could not be loaded: {}",
                   base::os::library_failure());
    }
    // Version 5 of the interface between loaders and drivers is the first that takes any version of Vulkan.
    using Negotiate = VkResult(VKAPI_PTR*)(std::uint32_t*);
    std::uint32_t version = 5;
    if (void* negotiate = base::os::find_symbol(library, "vk_icdNegotiateLoaderICDInterfaceVersion")) {
        reinterpret_cast<Negotiate>(negotiate)(&version);
    }
    return reinterpret_cast<PFN_vkGetInstanceProcAddr>(entry);
}

}  // namespace pickscope::gpu

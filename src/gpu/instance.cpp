// Makes the instance with its validation layers, and describes and ranks the physical devices.
#include "gpu/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cctype>
#include <cstdlib>
#include <cstring>
#include <pickscope/error.hpp>
#include <utility>

#include "base/environment.hpp"
#include "gpu/loader.hpp"
#include "gpu/pipelines.hpp"
#include "gpu/validation.hpp"

namespace pickscope::gpu {
namespace {

constexpr std::string_view install_advice =
    "Install your GPU's Vulkan driver, or Mesa's software one (Debian and Ubuntu: "
    "`apt install libvulkan1 mesa-vulkan-drivers`; Fedora: `dnf install vulkan-loader mesa-vulkan-drivers`)";

std::atomic<std::size_t> message_count = 0;
thread_local const ScopedChoice* scoped_choice = nullptr;

[[noreturn]] void no_device(std::string_view cause) {
    throw Error(ErrorCode::no_device, fmt::format("{}. {}.", cause, install_advice));
}

VKAPI_ATTR VkBool32 VKAPI_CALL report(VkDebugUtilsMessageSeverityFlagBitsEXT, VkDebugUtilsMessageTypeFlagsEXT,
                                      const VkDebugUtilsMessengerCallbackDataEXT* data, void*) {
    ++message_count;
    std::fprintf(stderr, "pickscope: validation: %s\n", data->pMessage);
    return VK_FALSE;
}

/// Also points all of Vulkan's functions at it.
VkInstance create_instance(PFN_vkGetInstanceProcAddr entry, bool validate) {
    if (entry == nullptr) no_device("The Vulkan loader was not found");
    volkInitializeCustom(entry);
    if (volkGetInstanceVersion() < VK_API_VERSION_1_2) no_device("The Vulkan loader is older than version 1.2");

    // It asks for 1.2 even where there is more, so that every driver runs the calls that the oldest one does.
    const VkApplicationInfo application{
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .pEngineName = "Pickscope", .apiVersion = VK_API_VERSION_1_2};
    VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};

    const auto offered = enumerate<VkExtensionProperties>(vkEnumerateInstanceExtensionProperties, nullptr);
    std::vector<const char*> extensions;
    for (const char* name : {"VK_KHR_surface", "VK_KHR_xcb_surface", "VK_KHR_xlib_surface", "VK_KHR_win32_surface",
                             "VK_EXT_metal_surface"}) {
        if (has_extension(offered, name)) extensions.push_back(name);
    }
    // Asked for Wayland where there is none, Mesa's device selection prints an error.
    if (base::environment_flag("WAYLAND_DISPLAY") && has_extension(offered, "VK_KHR_wayland_surface")) {
        extensions.push_back("VK_KHR_wayland_surface");
    }
    if (has_extension(offered, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        info.flags |= VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }

    const char* const layer = "VK_LAYER_KHRONOS_validation";
    const auto synchronization = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT features{.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                           .enabledValidationFeatureCount = 1,
                                           .pEnabledValidationFeatures = &synchronization};
    if (validate) {
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
        extensions.push_back(VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME);
        info.pNext = &features;
        info.enabledLayerCount = 1;
        info.ppEnabledLayerNames = &layer;
    }
    info.enabledExtensionCount = static_cast<std::uint32_t>(extensions.size());
    info.ppEnabledExtensionNames = extensions.data();

    VkInstance result = VK_NULL_HANDLE;
    const VkResult status = vkCreateInstance(&info, nullptr, &result);
    if (status == VK_ERROR_LAYER_NOT_PRESENT) {
        throw Error(ErrorCode::no_device,
                    "PICKSCOPE_VALIDATE is set, but the validation layers are missing (Debian and Ubuntu: "
                    "`apt install vulkan-validationlayers`).");
    }
    if (status != VK_SUCCESS) no_device("No Vulkan driver was found");
    volkLoadInstance(result);

    if (validate) {
        const VkDebugUtilsMessengerCreateInfoEXT messenger_info{
            .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
            .messageSeverity =
                VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
            .messageType =
                VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
            .pfnUserCallback = report};
        VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
        check(vkCreateDebugUtilsMessengerEXT(result, &messenger_info, nullptr, &messenger), "listen to validation");
    }
    return result;
}

/// The device types from the most wanted to the least.
constexpr std::array<std::pair<VkPhysicalDeviceType, const char*>, 5> device_types{{
    {VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU, "discrete"},
    {VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU, "integrated"},
    {VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU, "virtual"},
    {VK_PHYSICAL_DEVICE_TYPE_OTHER, "other"},
    {VK_PHYSICAL_DEVICE_TYPE_CPU, "software"},
}};

std::size_t rank(const Adapter& adapter) {
    const auto found = std::ranges::find(device_types, adapter.properties.deviceType, [](auto t) { return t.first; });
    return std::min<std::size_t>(found - device_types.begin(), device_types.size() - 1);
}

/// Reads the features of a device that has Vulkan 1.2, and returns the first needed one that it lacks.
std::string examine_features(Adapter& adapter) {
    VkPhysicalDeviceVulkan12Properties properties12{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES};
    VkPhysicalDeviceVulkan11Properties properties11{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES,
                                                    .pNext = &properties12};
    VkPhysicalDeviceProperties2 properties{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                           .pNext = &properties11};
    vkGetPhysicalDeviceProperties2(adapter.handle, &properties);
    adapter.info.driver = fmt::format("{} {}", +properties12.driverName, +properties12.driverInfo);
    adapter.driver = properties12.driverID;
    adapter.max_allocation = properties11.maxMemoryAllocationSize;

    VkPhysicalDeviceVulkan12Features features12{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_FEATURES};
    VkPhysicalDeviceFeatures2 features{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &features12};
    vkGetPhysicalDeviceFeatures2(adapter.handle, &features);
    adapter.info.atomic64 = features12.shaderBufferInt64Atomics != 0 && features.features.shaderInt64 != 0 &&
                            !base::environment_flag("PICKSCOPE_NO_ATOMIC64") &&
                            (scoped_choice == nullptr || !scoped_choice->no_atomic64);
    adapter.indexes_images =
        features12.shaderSampledImageArrayNonUniformIndexing != 0 && features12.descriptorBindingPartiallyBound != 0 &&
        features12.runtimeDescriptorArray != 0 && features.features.shaderSampledImageArrayDynamicIndexing != 0;

    if (features12.bufferDeviceAddress == 0) return "bufferDeviceAddress";
    if (features.features.fragmentStoresAndAtomics == 0) return "fragmentStoresAndAtomics";
    for (const char* name : needed_extensions) {
        if (!has_extension(adapter.extensions, name)) return name;
    }

    // Vulkan promises only one of two depth formats.
    VkFormatProperties depth{};
    vkGetPhysicalDeviceFormatProperties(adapter.handle, depth_format, &depth);
    if (!adapter.info.atomic64 && (depth.optimalTilingFeatures & VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT) == 0) {
        return "64-bit atomics or a float depth buffer";
    }

    const auto families = enumerate<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, adapter.handle);
    constexpr VkQueueFlags needed = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT;
    const auto family = std::ranges::find_if(families, [](const auto& f) { return (f.queueFlags & needed) == needed; });
    if (family == families.end()) return "a queue that draws and computes";
    adapter.queue_family = static_cast<std::uint32_t>(family - families.begin());
    adapter.timestamps = family->timestampValidBits > 0;
    return {};
}

Adapter examine(VkPhysicalDevice handle) {
    Adapter adapter{.handle = handle};
    vkGetPhysicalDeviceProperties(handle, &adapter.properties);
    adapter.extensions = enumerate<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, handle, nullptr);
    adapter.info.name = adapter.properties.deviceName;
    adapter.info.type = device_types[rank(adapter)].second;
    adapter.info.missing =
        adapter.properties.apiVersion < VK_API_VERSION_1_2 ? "Vulkan 1.2" : examine_features(adapter);
    return adapter;
}

std::vector<Adapter> examine_all(VkInstance vulkan) {
    std::vector<Adapter> all;
    for (VkPhysicalDevice handle : enumerate<VkPhysicalDevice>(vkEnumeratePhysicalDevices, vulkan)) {
        all.push_back(examine(handle));
    }
    return all;
}

/// The value of `PICKSCOPE_DEVICE` that passes over the system's drivers.
constexpr std::string_view only_bundled = "bundled";

struct Vulkan {
    VkInstance instance = VK_NULL_HANDLE;
    bool bundled = false;
    std::vector<Adapter> unusable;  ///< With the bundled driver, the system's devices. Their handles are dead.
};

/// The system's Vulkan, unless that has no usable device and Pickscope has brought a driver.
Vulkan open_vulkan() {
    const bool validate = base::environment_flag("PICKSCOPE_VALIDATE");
    // Validation needs the system's loader, and must not be dropped in silence.
    if (validate || bundled_driver_file().empty()) return {create_instance(open_system_loader(), validate)};

    std::vector<Adapter> found;
    if (base::environment("PICKSCOPE_DEVICE") != only_bundled) {
        try {
            VkInstance const system = create_instance(open_system_loader(), false);
            found = examine_all(system);
            if (std::ranges::any_of(found, [](const Adapter& one) { return one.info.missing.empty(); }))
                return {system};
            vkDestroyInstance(system, nullptr);
        } catch (const Error&) {
            // There is no loader, or it has no driver.
        }
    }
    return {create_instance(open_bundled_driver(), false), true, std::move(found)};
}

const Vulkan& vulkan() {
    // It is never destroyed: objects that a program leaves alive at exit may still use it.
    static const Vulkan* const shared = new Vulkan(open_vulkan());
    return *shared;
}

std::string lowercase(std::string text) {
    for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return text;
}

/// Whether `PICKSCOPE_DEVICE` allows a device: a number is an index, anything else a part of the name.
bool matches(const std::string& wanted, std::size_t index, const DeviceInfo& info) {
    if (wanted.empty()) return true;
    if (wanted == only_bundled) return info.bundled;
    if (wanted.size() < 3 && wanted.find_first_not_of("0123456789") == std::string::npos) {
        return wanted == std::to_string(index);
    }
    return lowercase(info.name).find(lowercase(wanted)) != std::string::npos;
}

std::string describe(const std::vector<Adapter>& all) {
    std::string text;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const DeviceInfo& info = all[i].info;
        text += fmt::format("{}{}: {}", i == 0 ? "" : "; ", i, info.name);
        if (!info.missing.empty()) text += ", which lacks " + info.missing;
    }
    return text;
}

}  // namespace

void check(VkResult result, std::string_view action) {
    if (result >= VK_SUCCESS) return;
    if (result == VK_ERROR_OUT_OF_DEVICE_MEMORY || result == VK_ERROR_OUT_OF_HOST_MEMORY) {
        throw Error(ErrorCode::out_of_memory, fmt::format("Could not {}: the device is out of memory.", action));
    }
    if (result == VK_ERROR_DEVICE_LOST) {
        throw Error(ErrorCode::device_lost, fmt::format("Could not {}: the device was lost.", action));
    }
    throw Error(ErrorCode::no_device, fmt::format("Could not {}: Vulkan error {}.", action, static_cast<int>(result)));
}

std::size_t validation_message_count() { return message_count; }

VkInstance instance() { return vulkan().instance; }

bool has_extension(const std::vector<VkExtensionProperties>& extensions, std::string_view name) {
    return std::ranges::any_of(extensions, [&](const auto& extension) { return name == extension.extensionName; });
}

ScopedChoice::ScopedChoice(std::size_t device_index, bool without_atomic64)
    : index(device_index), no_atomic64(without_atomic64), outer_(std::exchange(scoped_choice, this)) {}

ScopedChoice::~ScopedChoice() { scoped_choice = outer_; }

std::vector<Adapter> adapters() {
    std::vector<Adapter> all = examine_all(instance());
    for (Adapter& adapter : all) adapter.info.bundled = vulkan().bundled;
    all.insert(all.end(), vulkan().unusable.begin(), vulkan().unusable.end());
    if (all.empty()) no_device("No Vulkan device was found");

    const std::string wanted =
        scoped_choice != nullptr ? std::to_string(scoped_choice->index) : base::environment("PICKSCOPE_DEVICE");
    Adapter* best = nullptr;
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (!all[i].info.missing.empty() || !matches(wanted, i, all[i].info)) continue;
        if (best == nullptr || rank(all[i]) < rank(*best)) best = &all[i];
    }
    if (best != nullptr) {
        best->info.used = true;
    } else if (!wanted.empty()) {
        throw Error(ErrorCode::no_device,
                    fmt::format("PICKSCOPE_DEVICE={} matches no usable device. There are {}.", wanted, describe(all)));
    }
    return all;
}

Adapter chosen_adapter() {
    const std::vector<Adapter> all = adapters();
    const auto used = std::ranges::find_if(all, [](const Adapter& adapter) { return adapter.info.used; });
    if (used == all.end()) no_device(fmt::format("No Vulkan device is usable ({})", describe(all)));
    return *used;
}

}  // namespace pickscope::gpu

std::vector<pickscope::DeviceInfo> pickscope::devices() {
    std::vector<DeviceInfo> result;
    for (gpu::Adapter& adapter : gpu::adapters()) result.push_back(std::move(adapter.info));
    return result;
}

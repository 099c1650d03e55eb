// Stands in for a Vulkan loader whose one device is too old to use.
#include <string.h>
#include <vulkan/vulkan_core.h>

static VkResult version(uint32_t* number) {
    *number = VK_API_VERSION_1_3;
    return VK_SUCCESS;
}

static VkResult no_instance_extensions(const char* layer, uint32_t* count, void* list) { return *count = 0; }

static VkResult no_extensions(VkPhysicalDevice device, const char* layer, uint32_t* count, void* list) {
    return *count = 0;
}

static VkResult create(const void* info, const void* allocator, VkInstance* instance) {
    *instance = (VkInstance)create;
    return VK_SUCCESS;
}

static void destroy(VkInstance instance, const void* allocator) {}

static VkResult one_device(VkInstance instance, uint32_t* count, VkPhysicalDevice* list) {
    *count = 1;
    if (list) *list = (VkPhysicalDevice)instance;
    return VK_SUCCESS;
}

static void describe(VkPhysicalDevice device, VkPhysicalDeviceProperties* properties) {
    *properties = (VkPhysicalDeviceProperties){
        .apiVersion = VK_API_VERSION_1_1, .deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU, .deviceName = "Old GPU"};
}

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char* name) {
    if (!strcmp(name, "vkEnumerateInstanceVersion")) return (PFN_vkVoidFunction)version;
    if (!strcmp(name, "vkEnumerateInstanceExtensionProperties")) return (PFN_vkVoidFunction)no_instance_extensions;
    if (!strcmp(name, "vkEnumerateDeviceExtensionProperties")) return (PFN_vkVoidFunction)no_extensions;
    if (!strcmp(name, "vkCreateInstance")) return (PFN_vkVoidFunction)create;
    if (!strcmp(name, "vkDestroyInstance")) return (PFN_vkVoidFunction)destroy;
    if (!strcmp(name, "vkEnumeratePhysicalDevices")) return (PFN_vkVoidFunction)one_device;
    if (!strcmp(name, "vkGetPhysicalDeviceProperties")) return (PFN_vkVoidFunction)describe;
    return NULL;
}

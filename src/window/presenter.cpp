#include "window/presenter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pickscope/error.hpp>
#include <utility>

#include "window/glfw.hpp"

namespace pickscope::window {
namespace {

[[noreturn]] void cannot_present(const gpu::Device& device) {
    throw Error(ErrorCode::no_display,
                fmt::format("{} cannot draw to this display. Choose another device with PICKSCOPE_DEVICE, or make "
                            "pictures with `pickscope render` or `View::render`.",
                            device.adapter().info.name));
}

}  // namespace

// It delegates so that the destructor cleans up if the body throws.
Presenter::Presenter(GLFWwindow* window, gpu::Device& device) : Presenter(device) {
    const gpu::Adapter& adapter = device.adapter();
    VkBool32 supported = VK_FALSE;
    if (device.capabilities().swapchain &&
        glfwCreateWindowSurface(gpu::instance(), window, nullptr, &surface_) == VK_SUCCESS) {
        vkGetPhysicalDeviceSurfaceSupportKHR(adapter.handle, adapter.queue_family, surface_, &supported);
    }
    if (supported == VK_FALSE) cannot_present(device);

    // The picture is sRGB already, so the format must convert nothing.
    const auto formats =
        gpu::enumerate<VkSurfaceFormatKHR>(vkGetPhysicalDeviceSurfaceFormatsKHR, adapter.handle, surface_);
    const auto plain = std::ranges::find_if(formats, [](const VkSurfaceFormatKHR& offered) {
        return offered.colorSpace == VK_COLOR_SPACE_SRGB_NONLINEAR_KHR &&
               (offered.format == VK_FORMAT_B8G8R8A8_UNORM || offered.format == VK_FORMAT_R8G8B8A8_UNORM);
    });
    if (plain == formats.end()) cannot_present(device);
    format_ = *plain;
    painter_.emplace(device, format_.format);
}

Presenter::~Presenter() {
    if (gpu::process_is_exiting()) return;
    drop_swapchain();
    if (surface_ != VK_NULL_HANDLE) vkDestroySurfaceKHR(gpu::instance(), surface_, nullptr);
}

VkSemaphore Presenter::make_semaphore() {
    const VkSemaphoreCreateInfo info{.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO};
    VkSemaphore semaphore = VK_NULL_HANDLE;
    device_.check(vkCreateSemaphore(device_.handle(), &info, nullptr, &semaphore), "make a semaphore");
    return semaphore;
}

void Presenter::drop_swapchain() {
    if (swapchain_ == VK_NULL_HANDLE) return;
    // An idle queue may still have presentations that wait on the semaphores, so those go after the swapchain.
    device_.wait_idle();
    for (const Slot& slot : slots_) vkDestroyImageView(device_.handle(), slot.canvas.view, nullptr);
    vkDestroySwapchainKHR(device_.handle(), std::exchange(swapchain_, VK_NULL_HANDLE), nullptr);
    for (const Slot& slot : slots_) vkDestroySemaphore(device_.handle(), slot.painted, nullptr);
    for (const FrameInFlight& frame : std::exchange(frames_, {})) {
        vkDestroySemaphore(device_.handle(), frame.acquired, nullptr);
    }
    slots_.clear();
    extent_ = {};
}

bool Presenter::make_swapchain(VkExtent2D extent) {
    VkPhysicalDevice const adapter = device_.adapter().handle;
    const auto modes = gpu::enumerate<VkPresentModeKHR>(vkGetPhysicalDeviceSurfacePresentModesKHR, adapter, surface_);
    const bool mailbox = std::ranges::count(modes, VK_PRESENT_MODE_MAILBOX_KHR) > 0;
    VkSurfaceCapabilitiesKHR can{};
    device_.check(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(adapter, surface_, &can), "ask about the window");
    constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;
    if ((can.supportedUsageFlags & usage) != usage) cannot_present(device_);
    if (extent.width < can.minImageExtent.width || extent.width > can.maxImageExtent.width ||
        extent.height < can.minImageExtent.height || extent.height > can.maxImageExtent.height) {
        return false;
    }

    const VkSwapchainCreateInfoKHR info{
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface_,
        .minImageCount = std::min(can.minImageCount + 1, can.maxImageCount > 0 ? can.maxImageCount : ~0U),
        .imageFormat = format_.format,
        .imageColorSpace = format_.colorSpace,
        .imageExtent = extent,
        .imageArrayLayers = 1,
        .imageUsage = usage,
        .preTransform = can.currentTransform,
        // The lowest bit, which is "opaque" wherever that is offered.
        .compositeAlpha =
            static_cast<VkCompositeAlphaFlagBitsKHR>(can.supportedCompositeAlpha & -can.supportedCompositeAlpha),
        // Where it can, presenting does not wait for the display, so that `tick` does not slow the caller's loop.
        .presentMode = mailbox ? VK_PRESENT_MODE_MAILBOX_KHR : VK_PRESENT_MODE_FIFO_KHR,
        .clipped = VK_TRUE,
        .oldSwapchain = swapchain_};
    VkSwapchainKHR made = VK_NULL_HANDLE;
    const VkResult result = vkCreateSwapchainKHR(device_.handle(), &info, nullptr, &made);
    drop_swapchain();  // The call retired it, even if it failed.
    if (result == VK_ERROR_OUT_OF_DATE_KHR) return false;
    device_.check(result, "make the window's images");

    swapchain_ = made;
    for (FrameInFlight& frame : frames_) frame.acquired = make_semaphore();
    for (VkImage image : gpu::enumerate<VkImage>(vkGetSwapchainImagesKHR, device_.handle(), swapchain_)) {
        Slot& slot = slots_.emplace_back(Slot{{.image = image, .extent = extent}, make_semaphore()});
        const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                         .image = image,
                                         .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                         .format = format_.format,
                                         .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
        device_.check(vkCreateImageView(device_.handle(), &view, nullptr, &slot.canvas.view), "make an image view");
    }
    extent_ = extent;
    return true;
}

bool Presenter::present(const ui::Layers& layers, Pixel size) {
    const VkExtent2D extent{static_cast<std::uint32_t>(size.x), static_cast<std::uint32_t>(size.y)};
    if ((extent.width != extent_.width || extent.height != extent_.height) && !make_swapchain(extent)) return false;

    // Wait for the frame before the last, whose place this one takes.
    FrameInFlight& frame = frames_[0];
    if (frame.commands) std::exchange(frame.commands, nullptr)->wait();

    // A window that nobody can see may get no image, and its events must still be handled.
    constexpr std::uint64_t nanoseconds = 250'000'000;
    std::uint32_t index = 0;
    const VkResult acquired =
        vkAcquireNextImageKHR(device_.handle(), swapchain_, nanoseconds, frame.acquired, VK_NULL_HANDLE, &index);
    if (acquired == VK_TIMEOUT || acquired == VK_NOT_READY) return false;

    // Only a frame that gets all the way through leaves the swapchain and its semaphores fit for another.
    extent_ = {};
    if (acquired == VK_ERROR_OUT_OF_DATE_KHR) return false;
    device_.check(acquired, "get the window's image");
    const Slot& slot = slots_[index];
    const gpu::CommandsPtr commands = gpu::Commands::begin(device_);
    painter_->paint(*commands, layers, slot.canvas);
    commands->change_layout(slot.canvas.image, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
    commands->submit(frame.acquired, slot.painted);
    frame.commands = commands;
    std::swap(frames_[0], frames_[1]);

    const VkPresentInfoKHR info{.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                .waitSemaphoreCount = 1,
                                .pWaitSemaphores = &slot.painted,
                                .swapchainCount = 1,
                                .pSwapchains = &swapchain_,
                                .pImageIndices = &index};
    const VkResult shown = device_.with_queue([&](VkQueue queue) { return vkQueuePresentKHR(queue, &info); });
    if (shown == VK_ERROR_OUT_OF_DATE_KHR) return false;
    device_.check(shown, "show a frame");
    if (acquired == VK_SUCCESS && shown == VK_SUCCESS) extent_ = extent;
    return true;
}

}  // namespace pickscope::window

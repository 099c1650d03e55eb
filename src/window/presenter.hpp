#pragma once

#include <array>
#include <optional>

#include "ui/painting/painter.hpp"

struct GLFWwindow;

namespace pickscope::window {

/// A window's swapchain. Two frames are in flight, so that the CPU prepares one while the device draws another.
class Presenter {
public:
    Presenter(GLFWwindow* window, gpu::Device& device);
    Presenter(const Presenter&) = delete;
    Presenter& operator=(const Presenter&) = delete;
    ~Presenter();

    /// False if nothing was shown, as when the window no longer has this size.
    bool present(const ui::Layers& layers, Pixel size);

private:
    struct Slot {
        ui::Canvas canvas;
        VkSemaphore painted = VK_NULL_HANDLE;
    };

    struct FrameInFlight {
        VkSemaphore acquired = VK_NULL_HANDLE;
        gpu::CommandsPtr commands;  ///< The latest that waited for that semaphore.
    };

    explicit Presenter(gpu::Device& device) : device_(device) {}
    bool make_swapchain(VkExtent2D extent);
    void drop_swapchain();
    VkSemaphore make_semaphore();

    gpu::Device& device_;
    VkSurfaceKHR surface_ = VK_NULL_HANDLE;
    VkSurfaceFormatKHR format_{};
    VkSwapchainKHR swapchain_ = VK_NULL_HANDLE;
    std::array<FrameInFlight, 2> frames_;  ///< The older first.
    VkExtent2D extent_{};                  ///< Of the swapchain; 0 if it must be made again.
    std::vector<Slot> slots_;
    std::optional<ui::Painter> painter_;
};

}  // namespace pickscope::window

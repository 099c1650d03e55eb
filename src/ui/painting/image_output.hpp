#pragma once

#include <optional>

#include "ui/painting/output.hpp"

namespace pickscope::ui {

/// Paints frames on the device, and reads each back into an image.
class ImageOutput : public Output {
public:
    /// With a BGRA format, the images have their channels in that order too.
    explicit ImageOutput(VkFormat format = VK_FORMAT_R8G8B8A8_UNORM) : format_(format) {}

    void connect(gpu::Device& device) override;
    bool present(const Layers& layers, Pixel size) override;

    /// The latest frame; null before the first. Each frame gets an image of its own.
    [[nodiscard]] const std::shared_ptr<const Image>& image() const { return image_; }

private:
    VkFormat format_;
    gpu::Device* device_ = nullptr;
    std::optional<Painter> painter_;
    gpu::TexturePtr texture_;
    gpu::BufferPtr readback_;
    std::shared_ptr<const Image> image_;
};

}  // namespace pickscope::ui

#include "ui/painting/image_output.hpp"

#include <algorithm>

#include "base/checks.hpp"

namespace pickscope::ui {

void ImageOutput::connect(gpu::Device& device) {
    texture_.reset();
    readback_.reset();
    painter_.emplace(device, format_);
    device_ = &device;
}

bool ImageOutput::present(const Layers& layers, Pixel size) {
    const VkExtent2D extent{static_cast<std::uint32_t>(size.x), static_cast<std::uint32_t>(size.y)};
    const gpu::Capabilities& can = device_->capabilities();
    if (const auto most = std::min(can.max_image_size, can.max_viewport_size);
        std::max(extent.width, extent.height) > most) {
        base::fail(ErrorCode::limit, "A viewer of {}x{} pixels is too large for this device, which allows {} a side.",
                   size.x, size.y, most);
    }
    const std::size_t bytes = std::size_t{4} * extent.width * extent.height;
    if (!texture_ || texture_->extent().width != extent.width || texture_->extent().height != extent.height) {
        texture_.reset();
        readback_ = gpu::Buffer::make(*device_, bytes, gpu::Memory::readback);
        texture_ = gpu::Texture::make(
            *device_, extent, format_,
            VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    }

    const gpu::CommandsPtr commands = gpu::Commands::begin(*device_);
    painter_->paint(*commands, layers, {texture_->handle(), texture_->view(), extent});
    commands->copy(texture_, {{}, extent}, readback_, 0);
    commands->submit();
    commands->wait();

    const auto* pixels = readback_->data<std::uint8_t>();
    image_ = std::make_shared<const Image>(Image{size.x, size.y, std::vector(pixels, pixels + bytes)});
    return true;
}

}  // namespace pickscope::ui

// Numbers the images, and uploads their levels. It holds only weak pointers, so an image lives as long as its users do.
#include "render/gpu_scene/sampled_images.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "gpu/staging.hpp"

namespace pickscope::render {

SampledImagePtr SampledImages::get(const std::shared_ptr<const Image>& image, bool srgb,
                                   const std::function<MipLevels()>& make_levels) {
    for (const auto& entry : by_number_) {
        SampledImagePtr known = entry.lock();
        if (known && known->source == image && known->srgb == srgb) return known;
    }

    // An upload stages all levels at once, and they take less than twice the bytes of the first.
    const gpu::Capabilities& can = device_.capabilities();
    const auto side = static_cast<std::uint32_t>(std::max(image->width, image->height));
    if (side > can.max_image_size || 2 * image->rgba.size() > can.max_allocation) return nullptr;
    const auto free = std::ranges::find_if(by_number_, [](const auto& entry) { return entry.expired(); });
    const auto number = static_cast<std::uint32_t>(free - by_number_.begin());
    if (number >= can.indexed_images) return nullptr;

    auto made = std::make_shared<SampledImage>(SampledImage{number, image, srgb, upload(make_levels(), srgb)});
    by_number_.resize(std::max<std::size_t>(by_number_.size(), number + 1));
    by_number_[number] = made;
    return made;
}

gpu::TexturePtr SampledImages::upload(const MipLevels& levels, bool srgb) {
    const VkExtent2D extent{static_cast<std::uint32_t>(levels[0]->width),
                            static_cast<std::uint32_t>(levels[0]->height)};
    gpu::TexturePtr texture = gpu::Texture::make(
        device_, extent, srgb ? VK_FORMAT_R8G8B8A8_SRGB : VK_FORMAT_R8G8B8A8_UNORM,
        VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT, static_cast<std::uint32_t>(levels.size()));
    std::size_t bytes = 0;
    for (const auto& level : levels) bytes += level->rgba.size();
    const gpu::BufferPtr staging = device_.staging().take(bytes);
    std::byte* next = staging->data();
    for (const auto& level : levels) {
        std::memcpy(next, level->rgba.data(), level->rgba.size());
        next += level->rgba.size();
    }

    const gpu::CommandsPtr commands = gpu::Commands::begin(device_);
    commands->copy(staging, texture, 4);
    commands->submit();
    // At most two are in flight, which bounds the memory for staging.
    if (const gpu::CommandsPtr before = std::exchange(last_upload_, commands)) before->wait();
    uploaded_bytes_ += bytes;
    return texture;
}

std::size_t SampledImages::flush() {
    while (!by_number_.empty() && by_number_.back().expired()) by_number_.pop_back();
    std::vector<gpu::TexturePtr> textures;
    for (const auto& entry : by_number_) {
        const SampledImagePtr image = entry.lock();
        textures.push_back(image ? image->texture : nullptr);
    }
    if (textures.empty()) {
        table_.reset();
    } else if (!table_ || table_->images() != textures) {
        table_ = gpu::ImageTable::make(device_, std::move(textures));
    }
    last_upload_.reset();
    return std::exchange(uploaded_bytes_, 0);
}

}  // namespace pickscope::render

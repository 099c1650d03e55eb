/// The images of a scene that the hardware's samplers read, each uploaded once however many materials use it.
#pragma once

#include <functional>
#include <pickscope/types.hpp>

#include "gpu/commands.hpp"

namespace pickscope::render {

/// It keeps its number until the last pointer to it goes.
struct SampledImage {
    std::uint32_t number = 0;  ///< Its place in the table.
    std::shared_ptr<const Image> source;
    bool srgb = false;
    gpu::TexturePtr texture;
};

using SampledImagePtr = std::shared_ptr<const SampledImage>;

/// An image and its mip levels, from the finest down to one texel.
using MipLevels = std::vector<std::shared_ptr<const Image>>;

class SampledImages {
public:
    explicit SampledImages(gpu::Device& device) : device_(device) {}

    /// Only for a new image is `make_levels` called. The result is null if the device cannot index textures, if the
    /// image is too large for it, or if the table is full.
    SampledImagePtr get(const std::shared_ptr<const Image>& image, bool srgb,
                        const std::function<MipLevels()>& make_levels);

    /// Brings the table up to date with the images that are still held, and returns the bytes uploaded since the last
    /// call.
    std::size_t flush();

    /// Null while there are no images.
    [[nodiscard]] const gpu::ImageTablePtr& table() const { return table_; }

private:
    gpu::TexturePtr upload(const MipLevels& levels, bool srgb);

    gpu::Device& device_;
    std::vector<std::weak_ptr<const SampledImage>> by_number_;
    gpu::ImageTablePtr table_;
    gpu::CommandsPtr last_upload_;
    std::size_t uploaded_bytes_ = 0;
};

}  // namespace pickscope::render

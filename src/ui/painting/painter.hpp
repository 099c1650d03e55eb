#pragma once

#include "gpu/commands.hpp"
#include "ui/painting/draw_list.hpp"
#include "view/picture.hpp"

namespace pickscope::ui {

/// What a viewer shows, from back to front.
struct Layers {
    const view::Picture& picture;  ///< With no pixels, a flat grey stands in.
    int zoom = 1;                  ///< The side of the square that each of its pixels fills.
    bool translucent = false;      ///< Whether to lay it on a checkerboard.
    const DrawList& draw_list;
};

/// An 8-bit RGBA or BGRA image to paint, in any layout.
struct Canvas {
    VkImage image = VK_NULL_HANDLE;
    VkImageView view = VK_NULL_HANDLE;
    VkExtent2D extent{};
};

/// Copies the picture into an image, which on a software driver is far quicker than drawing it, and draws the panels
/// over it.
class Painter {
public:
    Painter(gpu::Device& device, VkFormat format);

    /// Leaves the canvas in the attachment layout. The painter must outlive the commands.
    void paint(gpu::Commands& commands, const Layers& layers, const Canvas& canvas);

private:
    template <class Handle>
    using Owned = std::shared_ptr<std::remove_pointer_t<Handle>>;

    template <class Handle, class Create, class Destroy, class Info>
    Owned<Handle> make(Create create, Destroy destroy, const Info& info);

    void make_pipeline();
    void upload_font(gpu::Commands& commands, const std::shared_ptr<const FontAtlas>& atlas);
    void copy_picture(gpu::Commands& commands, const Layers& layers, const Canvas& canvas);
    void draw_triangles(gpu::Commands& commands, const DrawList& draw_list, const Canvas& canvas);

    gpu::Device& device_;
    VkFormat format_;
    Owned<VkSampler> sampler_;
    Owned<VkDescriptorSetLayout> set_layout_;
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> pipeline_;
    gpu::BufferPtr no_uniforms_;
    gpu::BufferPtr converted_;
    gpu::TexturePtr font_;
    std::shared_ptr<const FontAtlas> atlas_;
};

}  // namespace pickscope::ui

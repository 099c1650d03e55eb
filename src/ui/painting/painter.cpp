#include "ui/painting/painter.hpp"

#include <algorithm>
#include <cstring>

#include "gpu/staging.hpp"

namespace pickscope::ui {
namespace {

#include "spirv/convert_comp.inc"
#include "spirv/draw_list_frag.inc"
#include "spirv/draw_list_vert.inc"

constexpr VkImageSubresourceLayers color_layer{VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};

struct DrawListConstants {
    VkDeviceAddress vertices;
    float width, height;
};

void copy_to_attachment(gpu::Commands& commands, const gpu::BufferPtr& from, VkImage to, VkExtent2D extent) {
    commands.keep(from);
    commands.change_layout(to, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL);
    const VkBufferImageCopy region{.imageSubresource = color_layer, .imageExtent = {extent.width, extent.height, 1}};
    vkCmdCopyBufferToImage(commands.handle(gpu::Use::transfer), from->handle(), to,
                           VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
    commands.change_layout(to, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL);
}

}  // namespace

template <class Handle, class Create, class Destroy, class Info>
Painter::Owned<Handle> Painter::make(Create create, Destroy destroy, const Info& info) {
    Handle handle = VK_NULL_HANDLE;
    device_.check(create(device_.handle(), &info, nullptr, &handle), "prepare the panels' drawing");
    return {handle, [destroy, device = device_.handle()](Handle made) { gpu::destroy(destroy, device, made); }};
}

Painter::Painter(gpu::Device& device, VkFormat format) : device_(device), format_(format) {
    const VkSamplerCreateInfo sampler{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                      .magFilter = VK_FILTER_LINEAR,
                                      .minFilter = VK_FILTER_LINEAR,
                                      .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                      .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    sampler_ = make<VkSampler>(vkCreateSampler, vkDestroySampler, sampler);

    const VkDescriptorSetLayoutBinding font{0, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1,
                                            VK_SHADER_STAGE_FRAGMENT_BIT};
    const VkDescriptorSetLayoutCreateInfo set{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1, .pBindings = &font};
    set_layout_ = make<VkDescriptorSetLayout>(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, set);

    VkDescriptorSetLayout const sets = set_layout_.get();
    const VkPushConstantRange push{VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(DrawListConstants)};
    const VkPipelineLayoutCreateInfo layout{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                            .setLayoutCount = 1,
                                            .pSetLayouts = &sets,
                                            .pushConstantRangeCount = 1,
                                            .pPushConstantRanges = &push};
    layout_ = make<VkPipelineLayout>(vkCreatePipelineLayout, vkDestroyPipelineLayout, layout);
    make_pipeline();
}

void Painter::make_pipeline() {
    std::vector<Owned<VkShaderModule>> modules;
    const auto stage = [&](VkShaderStageFlagBits kind, gpu::Shader code) {
        const VkShaderModuleCreateInfo info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size_bytes(),
                                            code.data()};
        modules.push_back(make<VkShaderModule>(vkCreateShaderModule, vkDestroyShaderModule, info));
        return VkPipelineShaderStageCreateInfo{
            VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, kind, modules.back().get(), "main"};
    };
    const std::array stages{stage(VK_SHADER_STAGE_VERTEX_BIT, draw_list_vert),
                            stage(VK_SHADER_STAGE_FRAGMENT_BIT, draw_list_frag)};
    const VkPipelineColorBlendAttachmentState over{
        .blendEnable = VK_TRUE,
        .srcColorBlendFactor = VK_BLEND_FACTOR_SRC_ALPHA,
        .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
        .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        .colorWriteMask =
            VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT};
    pipeline_ = {gpu::triangle_pipeline(device_, stages, layout_.get(), {.color = format_, .blend = over}),
                 [device = device_.handle()](VkPipeline made) { gpu::destroy(vkDestroyPipeline, device, made); }};
}

void Painter::paint(gpu::Commands& commands, const Layers& layers, const Canvas& canvas) {
    copy_picture(commands, layers, canvas);
    if (layers.draw_list.vertices.empty()) return;
    if (atlas_ != layers.draw_list.font) upload_font(commands, layers.draw_list.font);
    draw_triangles(commands, layers.draw_list, canvas);
}

void Painter::copy_picture(gpu::Commands& commands, const Layers& layers, const Canvas& canvas) {
    constexpr std::size_t pixels_per_group = 64 * 64;
    const auto [width, height] = canvas.extent;
    const std::size_t pixels = std::size_t{width} * height;
    const view::Picture& picture = layers.picture;
    gpu::reserve(converted_, device_, 4 * pixels);
    if (picture.rgba) {
        const bool same_size = picture.width == static_cast<int>(width) && picture.height == static_cast<int>(height);
        gpu::reserve(no_uniforms_, device_, 16);
        commands.bind_uniforms(no_uniforms_);
        commands.bind(0, picture.rgba);
        commands.bind(1, converted_);
        commands.push(std::array<std::uint32_t, 5>{width, height, static_cast<std::uint32_t>(picture.width),
                                                   static_cast<std::uint32_t>(picture.height),
                                                   static_cast<std::uint32_t>(layers.zoom)});
        const gpu::Constants variant{format_ == VK_FORMAT_B8G8R8A8_UNORM, !same_size, layers.translucent,
                                     commands.texels_reach()};
        commands.dispatch(convert_comp, variant, (pixels + pixels_per_group - 1) / pixels_per_group);
    } else {
        commands.fill(converted_, 0, 4 * pixels, 0xff808080);
    }
    commands.barrier();
    copy_to_attachment(commands, converted_, canvas.image, canvas.extent);
}

void Painter::upload_font(gpu::Commands& commands, const std::shared_ptr<const FontAtlas>& atlas) {
    const VkExtent2D extent{static_cast<std::uint32_t>(atlas->width), static_cast<std::uint32_t>(atlas->height)};
    const gpu::BufferPtr staging = gpu::Buffer::make(device_, atlas->coverage.size(), gpu::Memory::upload);
    std::memcpy(staging->data(), atlas->coverage.data(), atlas->coverage.size());
    font_ = gpu::Texture::make(device_, extent, VK_FORMAT_R8_UNORM,
                               VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    commands.copy(staging, font_, 1);
    atlas_ = atlas;
}

void Painter::draw_triangles(gpu::Commands& commands, const DrawList& draw_list, const Canvas& canvas) {
    const std::size_t bytes = draw_list.vertices.size() * sizeof(DrawList::Vertex);
    const gpu::BufferPtr vertices = device_.staging().take(bytes);
    std::memcpy(vertices->data(), draw_list.vertices.data(), bytes);
    commands.keep(vertices);
    commands.keep(font_);

    VkCommandBuffer const buffer = commands.handle(gpu::Use::drawing);
    const VkRenderingAttachmentInfo color{.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                          .imageView = canvas.view,
                                          .imageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                          .storeOp = VK_ATTACHMENT_STORE_OP_STORE};
    const VkRenderingInfo rendering{.sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
                                    .renderArea = {{}, canvas.extent},
                                    .layerCount = 1,
                                    .colorAttachmentCount = 1,
                                    .pColorAttachments = &color};
    vkCmdBeginRenderingKHR(buffer, &rendering);
    vkCmdBindPipeline(buffer, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_.get());

    const VkDescriptorImageInfo font{sampler_.get(), font_->view(), VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                     .dstSet = commands.allocate_set(set_layout_.get()),
                                     .descriptorCount = 1,
                                     .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
                                     .pImageInfo = &font};
    vkUpdateDescriptorSets(device_.handle(), 1, &write, 0, nullptr);
    vkCmdBindDescriptorSets(buffer, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_.get(), 0, 1, &write.dstSet, 0, nullptr);
    const auto width = static_cast<int>(canvas.extent.width);
    const auto height = static_cast<int>(canvas.extent.height);
    const DrawListConstants constants{vertices->address(), static_cast<float>(width), static_cast<float>(height)};
    vkCmdPushConstants(buffer, layout_.get(), VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof constants, &constants);
    const VkViewport viewport{0, 0, constants.width, constants.height, 0, 1};
    vkCmdSetViewport(buffer, 0, 1, &viewport);

    std::uint32_t first = 0;
    for (const auto& [clip, count] : draw_list.batches) {
        const VkOffset2D corner{std::clamp(clip[0], 0, width), std::clamp(clip[1], 0, height)};
        const VkRect2D scissor{corner,
                               {static_cast<std::uint32_t>(std::clamp(clip[2], corner.x, width) - corner.x),
                                static_cast<std::uint32_t>(std::clamp(clip[3], corner.y, height) - corner.y)}};
        vkCmdSetScissor(buffer, 0, 1, &scissor);
        vkCmdDraw(buffer, count, 1, first, 0);
        first += count;
    }
    vkCmdEndRenderingKHR(buffer);
}

}  // namespace pickscope::ui

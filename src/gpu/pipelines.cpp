// Makes the one pipeline layout, and compiles compute and graphics pipelines for it.
#include "gpu/pipelines.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "gpu/device.hpp"
#include "gpu/image_table.hpp"
#include "gpu/specialise.hpp"

namespace pickscope::gpu {
namespace {

/// A specialised shader module, for as long as a pipeline is being built.
class Stage {
public:
    Stage(Device& device, Shader shader, VkShaderStageFlagBits stage, const Constants& constants)
        : device_(device.handle()) {
        const std::vector<std::uint32_t> code = specialise(shader, constants);
        info_ = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage, .pName = "main"};
        const VkShaderModuleCreateInfo module{
            .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = 4 * code.size(), .pCode = code.data()};
        device.check(vkCreateShaderModule(device_, &module, nullptr, &info_.module), "load a shader");
    }

    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage() { vkDestroyShaderModule(device_, info_.module, nullptr); }

    [[nodiscard]] const VkPipelineShaderStageCreateInfo& info() const { return info_; }

private:
    VkDevice device_;
    VkPipelineShaderStageCreateInfo info_{};
};

}  // namespace

Pipelines::Pipelines(Device& device) : device_(device), cache_(device.handle(), device.adapter().properties) {
    const std::array<VkDescriptorSetLayoutBinding, 2> bindings{{
        {0, VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1, all_stages},
        {1, VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, slot_count, all_stages},
    }};
    const VkDescriptorSetLayoutCreateInfo set_info{.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
                                                   .bindingCount = static_cast<std::uint32_t>(bindings.size()),
                                                   .pBindings = bindings.data()};
    device.check(vkCreateDescriptorSetLayout(device.handle(), &set_info, nullptr, set_layouts_.data()),
                 "make a descriptor layout");
    const bool has_images = device.capabilities().indexed_images > 0;
    if (has_images) set_layouts_[1] = make_image_table_layout(device);

    const VkPushConstantRange push{all_stages, 0, push_bytes};
    const VkPipelineLayoutCreateInfo info{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                          .setLayoutCount = has_images ? 2U : 1U,
                                          .pSetLayouts = set_layouts_.data(),
                                          .pushConstantRangeCount = 1,
                                          .pPushConstantRanges = &push};
    device.check(vkCreatePipelineLayout(device.handle(), &info, nullptr, &layout_), "make a pipeline layout");
}

std::vector<VkPipeline> Pipelines::get(std::span<const PipelineDescription> descriptions) {
    const auto place_of = [this](const PipelineDescription& description) {
        return &built_[{description.first.data(), description.fragment.data(), description.constants,
                        description.attachments}];
    };
    const std::lock_guard lock(mutex_);
    std::vector<std::pair<VkPipeline*, const PipelineDescription*>> missing;
    for (const PipelineDescription& description : descriptions) {
        VkPipeline* place = place_of(description);
        const auto is_place = [&](const auto& entry) { return entry.first == place; };
        if (*place == VK_NULL_HANDLE && std::ranges::none_of(missing, is_place))
            missing.emplace_back(place, &description);
    }
    base::parallel_for(missing.size(), 1, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) *missing[i].first = compile(*missing[i].second);
    });
    if (!missing.empty()) cache_.save();

    std::vector<VkPipeline> pipelines;
    pipelines.reserve(descriptions.size());
    for (const PipelineDescription& description : descriptions) pipelines.push_back(*place_of(description));
    return pipelines;
}

VkPipeline Pipelines::compile(const PipelineDescription& description) {
    if (!description.fragment.empty()) {
        const Stage vertex(device_, description.first, VK_SHADER_STAGE_VERTEX_BIT, description.constants);
        const Stage fragment(device_, description.fragment, VK_SHADER_STAGE_FRAGMENT_BIT, description.constants);
        const std::array stages{vertex.info(), fragment.info()};
        const Targets ids{id_format, depth_format, {.colorWriteMask = VK_COLOR_COMPONENT_R_BIT}};
        return triangle_pipeline(device_, stages, layout_, description.attachments ? ids : Targets{});
    }
    const Stage stage(device_, description.first, VK_SHADER_STAGE_COMPUTE_BIT, description.constants);
    const VkComputePipelineCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, .stage = stage.info(), .layout = layout_};
    VkPipeline pipeline = VK_NULL_HANDLE;
    device_.check(vkCreateComputePipelines(device_.handle(), cache_.handle(), 1, &info, nullptr, &pipeline),
                  "compile a compute shader");
    return pipeline;
}

VkPipeline triangle_pipeline(Device& device, std::span<const VkPipelineShaderStageCreateInfo> stages,
                             VkPipelineLayout layout, const Targets& targets) {
    const std::uint32_t colors = targets.color != VK_FORMAT_UNDEFINED ? 1 : 0;
    const VkBool32 depths = targets.depth != VK_FORMAT_UNDEFINED ? VK_TRUE : VK_FALSE;

    const VkPipelineRenderingCreateInfo rendering{.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                  .colorAttachmentCount = colors,
                                                  .pColorAttachmentFormats = &targets.color,
                                                  .depthAttachmentFormat = targets.depth};
    const VkPipelineVertexInputStateCreateInfo input{.sType =
                                                         VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    const VkPipelineInputAssemblyStateCreateInfo assembly{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo viewport{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
    const VkPipelineRasterizationStateCreateInfo raster{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo samples{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    const VkPipelineDepthStencilStateCreateInfo depth{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = depths,
        .depthWriteEnable = depths,
        .depthCompareOp = VK_COMPARE_OP_GREATER_OR_EQUAL};
    const VkPipelineColorBlendStateCreateInfo blend{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                    .attachmentCount = colors,
                                                    .pAttachments = &targets.blend};
    const std::array states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic{.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                   .dynamicStateCount = static_cast<std::uint32_t>(states.size()),
                                                   .pDynamicStates = states.data()};
    const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                            .pNext = &rendering,
                                            .stageCount = static_cast<std::uint32_t>(stages.size()),
                                            .pStages = stages.data(),
                                            .pVertexInputState = &input,
                                            .pInputAssemblyState = &assembly,
                                            .pViewportState = &viewport,
                                            .pRasterizationState = &raster,
                                            .pMultisampleState = &samples,
                                            .pDepthStencilState = &depth,
                                            .pColorBlendState = &blend,
                                            .pDynamicState = &dynamic,
                                            .layout = layout};
    VkPipeline pipeline = VK_NULL_HANDLE;
    device.check(
        vkCreateGraphicsPipelines(device.handle(), device.pipelines().cache().handle(), 1, &info, nullptr, &pipeline),
        "compile a graphics pipeline");
    return pipeline;
}

}  // namespace pickscope::gpu

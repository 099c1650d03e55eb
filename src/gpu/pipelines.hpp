/// Pipelines, compiled at first use. All share one layout, so bindings and push constants outlast a change of pipeline.
#pragma once

#include <array>
#include <map>
#include <mutex>
#include <span>
#include <tuple>
#include <vector>

#include "gpu/pipeline_cache.hpp"

namespace pickscope::gpu {

class Device;

/// SPIR-V that lives as long as the process.
using Shader = std::span<const std::uint32_t>;

/// The values of specialisation constants 0, 1, 2 and 3.
using Constants = std::array<std::uint32_t, 4>;

/// A shader sees a uniform buffer at binding 0, and a buffer in each of a few slots in two ways: as an array of texel
/// buffers at binding 1, and as addresses at the start of the push constants. Its own constants follow the addresses.
/// On some devices there is a second descriptor set: see image_table.hpp.
inline constexpr std::uint32_t slot_count = 10;
inline constexpr std::uint32_t push_offset = 8 * slot_count;
inline constexpr std::uint32_t push_bytes = 128;
inline constexpr VkShaderStageFlags all_stages =
    VK_SHADER_STAGE_COMPUTE_BIT | VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT;

inline constexpr VkFormat id_format = VK_FORMAT_R32_UINT;
inline constexpr VkFormat depth_format = VK_FORMAT_D32_SFLOAT;

/// What a graphics pipeline writes. An undefined format means no such attachment.
struct Targets {
    VkFormat color = VK_FORMAT_UNDEFINED;
    VkFormat depth = VK_FORMAT_UNDEFINED;
    VkPipelineColorBlendAttachmentState blend{};
};

/// A new pipeline for the caller to destroy. It draws unculled triangle lists with no vertex input.
VkPipeline triangle_pipeline(Device& device, std::span<const VkPipelineShaderStageCreateInfo> stages,
                             VkPipelineLayout layout, const Targets& targets);

/// What a pipeline is made from: a compute shader alone, or a vertex and a fragment shader.
struct PipelineDescription {
    Shader first;
    Shader fragment;
    Constants constants{};

    /// Whether it writes an id and a depth, of which the greater depth wins, or the later of equals. If not, the
    /// fragment shader writes to memory.
    bool attachments = false;
};

class Pipelines {
public:
    explicit Pipelines(Device& device);

    [[nodiscard]] VkPipelineLayout layout() const { return layout_; }
    [[nodiscard]] VkDescriptorSetLayout set_layout() const { return set_layouts_[0]; }
    [[nodiscard]] VkDescriptorSetLayout image_table_layout() const { return set_layouts_[1]; }
    [[nodiscard]] PipelineCache& cache() { return cache_; }

    /// The pipeline of each description. Those that are new are compiled on all cores, and the cache is then saved.
    std::vector<VkPipeline> get(std::span<const PipelineDescription> descriptions);

private:
    using Key = std::tuple<const void*, const void*, Constants, bool>;

    [[nodiscard]] VkPipeline compile(const PipelineDescription& description);

    Device& device_;
    PipelineCache cache_;
    std::array<VkDescriptorSetLayout, 2> set_layouts_{};
    VkPipelineLayout layout_ = VK_NULL_HANDLE;
    std::mutex mutex_;
    std::map<Key, VkPipeline> built_;
};

}  // namespace pickscope::gpu

// Lays out the work buffer, and dispatches the shaders that build the depth pyramid, cull, and write indirect
// arguments.
#include "render/cull/cull.hpp"

#include <utility>

namespace pickscope::render {
namespace {

#include "spirv/compact_comp.inc"
#include "spirv/cull_comp.inc"
#include "spirv/indirect_comp.inc"
#include "spirv/pyramid_comp.inc"

struct CullState {
    gpu::BufferPtr work;
    std::size_t history_at = 0;  ///< The word of it where the last frame left its history, or 0 if there is none.
};

/// The texels across and down in a level of the depth pyramid, as `level_size` in pyramid.glsl has them.
glm::uvec2 pyramid_level_size(const Window& window, int level) {
    return (glm::uvec2(window.z, window.w) - 1U) / (1U << 2 * level) + 1U;
}

/// Where the later sections of the work buffer start, in words. work.glsl lists all its sections.
struct WorkLayout {
    explicit WorkLayout(const Job& job) {
        const std::size_t clusters = job.list().cluster_count();
        const std::size_t large_lists = std::size_t{kind_count} * job.frame_data().large_capacity;
        large_bits = std::size_t{kind_count} * work_words + clusters + large_lists;
        listed = large_bits + clusters * cluster_size / 32;
        history = listed + (clusters + 31) / 32;
        end = pyramid = history + (clusters + 31) / 32;
        for (int level = 1; level <= pyramid_levels; ++level) {
            const glm::uvec2 size = pyramid_level_size(job.window(), level);
            end += std::size_t{size.x} * size.y;
        }
    }

    [[nodiscard]] std::size_t history_words() const { return pyramid - history; }

    std::size_t large_bits;
    std::size_t listed;
    std::size_t history;
    std::size_t pyramid;
    std::size_t end;
};

/// Builds each level from the one below. A texel keeps the farthest depth under it, or
/// with `keeps_nearest` the nearest.
void build_pyramid(Job& job, const PassData& pass, const WorkLayout& layout, const gpu::BufferPtr& depths,
                   bool keeps_nearest) {
    gpu::Commands& commands = job.commands();
    const gpu::BufferPtr target = commands.bound(visibility_slot);
    commands.bind(visibility_slot, depths);
    for (int level = 1; level <= pyramid_levels; ++level) {
        job.push({pass, PyramidParams{.pyramid = static_cast<uint>(layout.pyramid),
                                      .level = static_cast<uint>(level),
                                      .key_mask = keeps_nearest ? ~0U : 0U}});
        const uint source = level == 1 ? pyramid_from_pixels : pyramid_from_level;
        // A workgroup makes a whole row on lavapipe. On a GPU each invocation makes one texel.
        const glm::uvec2 size = pyramid_level_size(pass.window, level);
        const uint columns = job.device().capabilities().lavapipe ? 1 : (size.x - 1) / group_size + 1;
        commands.dispatch(pyramid_comp, job.specialise({.variant = source}), columns, size.y);
        commands.barrier();
    }
    commands.bind(visibility_slot, target);
    commands.timestamp("depth pyramid");
}

/// Turns the listed bits into a list for each kind, with an invocation for each word.
void compact_in_order(Job& job, const PassData& pass, const WorkLayout& layout) {
    const auto& first = job.list().first_cluster;
    for (uint kind = 0; kind < kind_count; ++kind) {
        if (first[kind + 1] == first[kind]) continue;
        const uint words = (first[kind + 1] - 1) / 32 - first[kind] / 32 + 1;
        job.push({pass, CompactParams{.listed = static_cast<uint>(layout.listed), .kind = kind}});
        job.commands().dispatch(compact_comp, job.specialise(), (words - 1) / group_size + 1);
    }
    job.commands().barrier();
}

}  // namespace

void cull(Job& job, const PassData& pass, uint mode, const gpu::BufferPtr& depths) {
    auto& state = job.state<CullState>();
    gpu::Commands& commands = job.commands();
    const WorkLayout layout(job);

    // Make room. A new buffer loses the history, so only the pass that starts a frame's occlusion culling may shrink
    // it.
    if (!state.work || state.work->size() < 4 * layout.end || mode == cull_history) {
        const gpu::Buffer* before = state.work.get();
        gpu::reserve(state.work, job.device(), 4 * layout.end);
        if (state.work.get() != before) state.history_at = 0;
    }
    commands.bind(work_slot, state.work);

    // Zero the counters. Any history gives the same picture; with none, the best guess is that everything is visible.
    commands.fill(state.work, 0, kind_count * sizeof(WorkData), 0);
    const bool in_order = !job.device().capabilities().atomic64;
    if (in_order) commands.fill(state.work, 4 * layout.listed, 4 * layout.history_words(), 0);
    if (mode == cull_history && std::exchange(state.history_at, layout.history) != layout.history) {
        commands.fill(state.work, 4 * layout.history, 4 * layout.history_words(), ~0U);
    }
    commands.barrier();

    if (depths) build_pyramid(job, pass, layout, depths, mode == cull_peeled);

    // Test the clusters, with an invocation for each, or on lavapipe for each word of the history.
    const std::size_t invocations =
        job.device().capabilities().lavapipe ? layout.history_words() : job.list().cluster_count();
    job.push({pass, CullParams{.history = static_cast<uint>(layout.history),
                               .pyramid = static_cast<uint>(layout.pyramid),
                               .listed = static_cast<uint>(layout.listed)}});
    const Specialisation wanted{
        .features = with_planes | with_origins, .variant = mode, .options = in_order ? cull_to_bits : 0};
    commands.dispatch(cull_comp, job.specialise(wanted), (invocations - 1) / group_size + 1);
    commands.barrier();
    if (in_order) compact_in_order(job, pass, layout);
    commands.timestamp("cull");
}

const gpu::BufferPtr& work_buffer(const Job& job) { return job.state<CullState>().work; }

void write_indirect_arguments(Job& job, bool all_by_hardware) {
    job.push({PassData{}, IndirectParams{.all_by_hardware = all_by_hardware ? 1U : 0U}});
    job.commands().dispatch(indirect_comp, job.specialise(), 1);
    job.commands().barrier();
}

void clear_large_bits(Job& job) {
    const WorkLayout layout(job);
    job.commands().fill(work_buffer(job), 4 * layout.large_bits, 4 * (layout.listed - layout.large_bits), 0);
    job.commands().barrier();
}

}  // namespace pickscope::render

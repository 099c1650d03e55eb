#include "render/cull/cull.hpp"

#include <utility>

namespace pickscope::render {
namespace {

#include "spirv/cull_comp.inc"
#include "spirv/plan_comp.inc"
#include "spirv/pyramid_comp.inc"

constexpr int pyramid_levels = 3;

glm::uvec2 level_size(const Window& window, int level) {
    return (glm::uvec2(window.z, window.w) - 1U) / (1U << 2 * level) + 1U;
}

/// Where things are in the work buffer, in words. The lists come first: see work.glsl.
struct WorkLayout {
    explicit WorkLayout(const Job& job) {
        const std::size_t clusters = job.list().cluster_count();
        large_bits = kind_count * (work_words + std::size_t{job.frame_data().large_capacity}) + clusters;
        history = large_bits + clusters * cluster_size / 32;
        end = pyramid = history + (clusters + 31) / 32;
        for (int level = 1; level <= pyramid_levels; ++level) {
            end += std::size_t{level_size(job.window(), level).x} * level_size(job.window(), level).y;
        }
    }

    std::size_t large_bits;
    std::size_t history;
    std::size_t pyramid;
    std::size_t end;
};

void build_pyramid(Job& job, PassData pass, const gpu::BufferPtr& depths, bool nearest) {
    gpu::Commands& commands = job.commands();
    const gpu::BufferPtr target = commands.bound(visibility_slot);
    commands.bind(visibility_slot, depths);
    for (int level = 1; level <= pyramid_levels; ++level) {
        pass.own.x = level;
        pass.own.y = nearest ? none : 0;
        commands.push(pass);
        commands.dispatch(pyramid_comp, job.constants(0, level == 1 ? 0 : 1), 1, level_size(pass.window, level).y);
        commands.barrier();
    }
    commands.bind(visibility_slot, target);
    commands.lap("depth pyramid");
}

}  // namespace

void cull(Job& job, PassData pass, uint which, const gpu::BufferPtr& depths) {
    Workspace& w = job.workspace();
    gpu::Commands& commands = job.commands();
    const WorkLayout layout(job);
    if (!w.work || w.work->size() < 4 * layout.end || which == cull_history) {
        const gpu::Buffer* before = w.work.get();
        gpu::reserve(w.work, job.device(), 4 * layout.end);
        if (w.work.get() != before) w.history_at = 0;
    }
    commands.bind(work_slot, w.work);
    commands.fill(w.work, 0, kind_count * sizeof(WorkData), 0);
    // Any history gives the same picture. With none, drawing everything first is the best guess.
    if (which == cull_history && std::exchange(w.history_at, layout.history) != layout.history) {
        commands.fill(w.work, 4 * layout.history, 4 * (layout.pyramid - layout.history), none);
    }
    commands.barrier();

    pass.own = uvec4(layout.history, 0, layout.pyramid, 0);
    if (depths) build_pyramid(job, pass, depths, which == cull_peeled);
    commands.push(pass);
    commands.dispatch(cull_comp, job.constants(with_planes | with_origins, which),
                      (layout.pyramid - layout.history - 1) / group_size + 1);
    commands.barrier();
    commands.lap("cull");
}

void clear_large_bits(Job& job) {
    const WorkLayout layout(job);
    job.commands().fill(job.workspace().work, 4 * layout.large_bits, 4 * (layout.history - layout.large_bits), 0);
    job.commands().barrier();
}

void plan(Job& job, bool all_by_hardware) {
    gpu::Commands& commands = job.commands();
    commands.push(PassData{.own = uvec4(all_by_hardware ? 1 : 0)});
    commands.dispatch(plan_comp, job.constants(0), 1);
    commands.barrier();
}

}  // namespace pickscope::render

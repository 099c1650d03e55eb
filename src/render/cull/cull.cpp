#include "render/cull/cull.hpp"

namespace pickscope::render {
namespace {

#include "spirv/cull_comp.inc"
#include "spirv/plan_comp.inc"

}  // namespace

void cull(Job& job, const PassData& pass, bool keep_order) {
    const std::size_t clusters = job.list().first_cluster.w;
    const std::size_t header = kind_count * sizeof(WorkData);
    gpu::BufferPtr& work = job.workspace().work;
    gpu::reserve(work, job.device(), header + 4 * (clusters + kind_count * job.frame_data().large_capacity));

    gpu::Commands& commands = job.commands();
    commands.bind(work_slot, work);
    commands.fill(work, 0, header, 0);
    commands.barrier();
    commands.push(pass);
    commands.dispatch(cull_comp, job.constants(with_planes, keep_order ? 1 : 0), (clusters - 1) / group_size + 1);
    commands.barrier();
    commands.lap("cull");
}

void plan(Job& job, bool all_by_hardware) {
    gpu::Commands& commands = job.commands();
    commands.push(PassData{.own = uvec4(all_by_hardware ? 1 : 0)});
    commands.dispatch(plan_comp, job.constants(0), 1);
    commands.barrier();
}

}  // namespace pickscope::render

// Turns each kind's counters into indirect arguments. With `pass.own.x` the hardware draws every visible cluster.
#version 460
#include "render/glsl/common.glsl"
#include "render/glsl/compute.glsl"
#include "render/cull/work.glsl"

layout(buffer_reference, buffer_reference_align = 16) buffer Work { WorkData at[]; };

uint divide_up(uint a, uint b) { return a / b + (a % b != 0 ? 1 : 0); }

void main() {
    uint kind = gl_LocalInvocationIndex;
    if (kind >= kind_count) return;
    WorkData work = Work(slots[work_slot]).at[kind];

    // A small mesh too must make enough workgroups to keep every core busy.
    uint groups = max(divide_up(work.visible, group_size / lanes_per_cluster()), min(work.visible, 4 * hands));
    uint rows = max(divide_up(groups, 32768), 1);
    work.dispatch = uvec4(divide_up(divide_up(groups, rows), hands) * hands, rows, 1, 0);

    work.source = pass.own.x != 0 ? from_clusters : work.large > frame.large_capacity ? from_overflow : from_list;
    work.drawn = work.source == from_list ? work.large : work.visible * cluster_size;
    uint vertices = kind == triangle_kind ? 3 : 6;
    work.draw = uvec4(vertices * min(work.drawn, cluster_size), divide_up(work.drawn, cluster_size), 0, 0);

    Work(slots[work_slot]).at[kind] = work;
}

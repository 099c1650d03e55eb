// Turns the counters in each kind's `WorkData` into the arguments of the compute rasteriser's indirect dispatch and of
// the hardware's indirect draw. An invocation takes one kind.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/cull/params.hpp"
#define PARAMS IndirectParams

#include "render/cull/work.glsl"
#include "render/glsl/compute.glsl"

layout(buffer_reference, buffer_reference_align = 16) buffer Work { WorkData at[]; };

uint divide_up(uint a, uint b) { return a / b + (a % b != 0 ? 1 : 0); }

void main() {
    uint kind = gl_LocalInvocationIndex;
    if (kind >= kind_count) return;
    WorkData work = Work(slots[work_slot]).at[kind];

    // The dispatch: workgroups enough for the visible clusters, and for a small mesh still enough to keep every core
    // busy. They wrap into rows, as in `gpu::Commands::dispatch`, of a length that can be interleaved.
    uint groups =
        max(divide_up(work.visible, group_size / lanes_per_cluster()), min(work.visible, 4 * interleave_ways));
    uint rows = max(divide_up(groups, 32768), 1);
    work.dispatch = uvec4(divide_up(divide_up(groups, rows), interleave_ways) * interleave_ways, rows, 1, 0);

    // The draw: the large primitives if their list held them all, and otherwise the visible clusters. An instance is
    // `cluster_size` primitives.
    work.source = params.all_by_hardware != 0         ? from_clusters
                  : work.large > frame.large_capacity ? from_overflow
                                                      : from_list;
    work.drawn = work.source == from_list ? work.large : work.visible * cluster_size;
    uint vertices = vertices_per_primitive(kind);
    work.draw = uvec4(vertices * min(work.drawn, cluster_size), divide_up(work.drawn, cluster_size), 0, 0);

    Work(slots[work_slot]).at[kind] = work;
}

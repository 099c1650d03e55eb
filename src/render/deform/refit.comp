// Fits each cluster's box to its posed triangles, as `pack_bounds` does for those at rest. On a GPU a workgroup
// takes a cluster, and on lavapipe an invocation does.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/deform/task.glsl"
#include "render/glsl/workgroup.glsl"

const bool alone = HAS(with_long_loops);

void main() {
    Task task = invocation_task(alone ? gl_LocalInvocationIndex : 0);
    DeformData record = task.record;
    if (task.item > (record.primitive_count - 1) / cluster_size) return;

    vec3 low = vec3(1e38);
    vec3 high = vec3(-1e38);
    for (uint i = alone ? 0 : gl_LocalInvocationIndex; i < cluster_size; i += alone ? 1 : group_size) {
        uint index = min(task.item * cluster_size + i, record.primitive_count - 1);
        uvec4 triangle = QUAD(geometry_slot, record.primitives + index);
        vec4 a = uintBitsToFloat(QUAD(geometry_slot, record.positions + triangle.x));
        vec4 b = uintBitsToFloat(QUAD(geometry_slot, record.positions + triangle.y));
        vec4 c = uintBitsToFloat(QUAD(geometry_slot, record.positions + triangle.z));
        bool drawn = min(a.w, min(b.w, c.w)) >= 0;
        low = drawn ? min(min(low, a.xyz), min(b.xyz, c.xyz)) : low;
        high = drawn ? max(max(high, a.xyz), max(b.xyz, c.xyz)) : high;
    }

    if (!alone) {
        [[unroll]] for (int axis = 0; axis < 3; ++axis) {
            vec2 range = workgroup_range(vec2(low[axis], high[axis]));
            low[axis] = range.x;
            high[axis] = range.y;
        }
        if (gl_LocalInvocationIndex != 0) return;
    }

    // Write its `ClusterData`, grown to cover rounding. A negative size says that nothing in it is drawn.
    vec3 center = 0.5 * (low + high);
    vec3 half_size = 0.5 * (high - low);
    half_size = low.x <= high.x ? half_size + dot(abs(center) + half_size, vec3(1e-6)) : vec3(-1);
    Quads pool = Quads(slots[geometry_slot]);
    pool.at[record.bounds + 2 * task.item] = floatBitsToUint(vec4(center, 0));
    pool.at[record.bounds + 2 * task.item + 1] = floatBitsToUint(vec4(half_size, 0));
}

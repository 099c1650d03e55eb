// Sums and bounds over the invocations of a workgroup, through shared memory. All of them must make each call.
#ifndef WORKGROUP_GLSL
#define WORKGROUP_GLSL

#include "render/glsl/compute.glsl"

shared uvec2 partial[group_size];

// The sum of `value` over the invocations before this one, and in `total` over all (Hillis and Steele's scan).
uint exclusive_sum(uint value, out uint total) {
    uint own = gl_LocalInvocationIndex;
    uint sum = value;
    [[unroll]] for (uint distance = 1; distance < group_size; distance *= 2) {
        partial[own].x = sum;
        barrier();
        sum += own >= distance ? partial[own - min(distance, own)].x : 0;
        barrier();
    }
    partial[own].x = sum;
    barrier();
    total = partial[group_size - 1].x;
    barrier();
    return sum - value;
}

// The least x and the greatest y of all invocations.
uvec2 workgroup_range(uvec2 range) {
    if (gl_LocalInvocationIndex == 0) partial[0] = uvec2(all_bits, 0);
    barrier();
    atomicMin(partial[0].x, range.x);
    atomicMax(partial[0].y, range.y);
    barrier();
    range = partial[0];
    barrier();
    return range;
}

// The same for floats. Their bits are first mapped to integers in the same order.
vec2 workgroup_range(vec2 range) {
    const uint sign = 1u << 31;
    uvec2 bits = floatBitsToUint(range);
    bits = workgroup_range(mix(bits | sign, ~bits, greaterThanEqual(bits, uvec2(sign))));
    return uintBitsToFloat(mix(~bits, bits & ~sign, greaterThanEqual(bits, uvec2(sign))));
}

#endif

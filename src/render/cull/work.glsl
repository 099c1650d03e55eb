// The work lists that culling fills and the rasterisers read: see `WorkData`.
#ifndef CULL_WORK_GLSL
#define CULL_WORK_GLSL

#include "render/glsl/common.glsl"

const uint visible_word = 0;
const uint large_word = 1;

uint counter_at(uint kind, uint word) { return kind * work_words + word; }
uint visible_list(uint kind) { return kind_count * work_words + frame.first_cluster[kind]; }
uint large_list(uint kind) { return kind_count * work_words + frame.first_cluster.w + kind * frame.large_capacity; }

// A bit for each primitive that was left to the hardware. Only passes `with_optical_depth` keep them.
uint large_bits() { return large_list(kind_count); }

// In the visible list: the cluster covers fewer pixels than `tiny_area`, so most of its primitives cover none.
const uint tiny_cluster = 1u << 31;
const float tiny_area = 110;

// The i-th entry of a kind's visible list, or `none`.
uint visible_entry(uint kind, uint i) {
    uint entry = none;
    if (i < WORD(work_slot, counter_at(kind, visible_word))) entry = WORD(work_slot, visible_list(kind) + i);
    return entry;
}

uint cluster_of(uint entry) { return entry == none ? none : entry & ~tiny_cluster; }

// How many invocations of the compute rasteriser share one cluster.
uint lanes_per_cluster() { return HAS(with_long_loops) ? 8 : group_size; }

#endif

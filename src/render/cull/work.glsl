// The layout of the work buffer, which culling fills and the rasterisers read. `WorkLayout` in cull.cpp sizes it. Its
// sections are, in order:
//
//   a `WorkData` for each kind of primitive
//   the visible lists: the clusters that passed culling, kind by kind, with room for all
//   the large lists: for each kind, the ids of the primitives that the compute rasteriser left to the hardware
//   the large bits: the same as a bit for each primitive, only with the option `raster_optical_depth`
//   the listed bits: a bit for each cluster that is to be listed, only with the option `cull_to_bits`
//   the history: a bit for each cluster that passed the last occlusion test
//   the depth pyramid (pyramid.glsl)
#ifndef CULL_WORK_GLSL
#define CULL_WORK_GLSL

#include "render/cull/params.hpp"
#include "render/glsl/common.glsl"
#include "render/shader_inputs/workgroups.hpp"

// The words of a `WorkData` that shaders count in.
const uint visible_word = 0;
const uint large_word = 1;

// Where things start in the buffer, in words.
uint counter_at(uint kind, uint word) { return kind * work_words + word; }
uint visible_list(uint kind) { return kind_count * work_words + frame.first_cluster[kind]; }
uint large_list(uint kind) { return kind_count * work_words + frame.cluster_count + kind * frame.large_capacity; }
uint large_bits() { return large_list(kind_count); }

// A mask of those of the 32 clusters from `first` on that come before cluster `end`.
uint bits_before(uint end, uint first) {
    return end <= first ? 0 : end - first >= 32 ? all_bits : (1u << (end - first)) - 1;
}

// A mask of those of them that are of one kind.
uint clusters_of_kind(uint kind, uint first) {
    uint end = kind + 1 < kind_count ? frame.first_cluster[kind + 1] : frame.cluster_count;
    return bits_before(end, first) & ~bits_before(frame.first_cluster[kind], first);
}

// A flag on an entry of a visible list: the cluster covers fewer pixels than `tiny_area`, so most of its primitives
// cover none.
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

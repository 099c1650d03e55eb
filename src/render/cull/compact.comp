// Lists the clusters of one kind whose bits culling has set, in the order of their ids and with no gaps. An invocation
// takes a word of those bits. Its clusters' place in the list is the number of set bits before them: a prefix sum.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/cull/params.hpp"
#define PARAMS CompactParams

#include "render/cull/work.glsl"
#include "render/glsl/workgroup.glsl"

// Those bits of a word that are clusters of this kind.
uint listed_in(uint word) {
    uint clusters = clusters_of_kind(params.kind, 32 * word);
    return clusters != 0 ? WORD(work_slot, params.listed + word) & clusters : 0;
}

void main() {
    // Count the clusters that earlier workgroups list. Each counts them anew, which is quicker than a second dispatch.
    uint first_word = frame.first_cluster[params.kind] / 32;
    uint group_word = first_word + group_number() * group_size;
    uint counted = 0;
    for (uint word = first_word + gl_LocalInvocationIndex; word < group_word; word += group_size) {
        counted += bitCount(listed_in(word));
    }
    uint earlier;
    exclusive_sum(counted, earlier);

    // Find this invocation's place among its own workgroup's, and write its clusters there.
    uint word = group_word + gl_LocalInvocationIndex;
    uint clusters = listed_in(word);
    uint in_group;
    uint place = visible_list(params.kind) + earlier + exclusive_sum(bitCount(clusters), in_group);
    Words work = Words(slots[work_slot]);
    for (; clusters != 0; clusters &= clusters - 1) work.at[place++] = 32 * word + findLSB(clusters);
    if (gl_LocalInvocationIndex == 0) atomicAdd(work.at[counter_at(params.kind, visible_word)], in_group);
}

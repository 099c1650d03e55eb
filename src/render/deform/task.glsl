// Finds the mesh, and the vertex or cluster of it, that an invocation of deform.comp or refit.comp works on. One
// dispatch serves many meshes: see params.hpp.
#ifndef DEFORM_TASK_GLSL
#define DEFORM_TASK_GLSL

#include "render/deform/params.hpp"
#define PARAMS DeformParams

#include "render/glsl/compute.glsl"

struct Task {
    DeformData record;
    uint item;  // A vertex or a cluster. It may be past the record's last.
};

// `offset` says which of its workgroup's items it is.
Task invocation_task(uint offset) {
    uint place = params.first_group + min(group_number(), params.group_count - 1);
    uvec2 words = PAIR(input_slot, place);
    DeformGroup group = DeformGroup(words.x, words.y);
    uvec4 a = QUAD(input_slot, group.record);
    uvec4 b = QUAD(input_slot, group.record + 1);
    uvec4 c = QUAD(input_slot, group.record + 2);
    uvec4 d = QUAD(input_slot, group.record + 3);
    return Task(DeformData(SPREAD(a), SPREAD(b), SPREAD(c), SPREAD(d)),
                group_number() < params.group_count ? group.first_item + offset : none);
}

#endif

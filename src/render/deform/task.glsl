// The input slot holds `DeformData` records, their joints and morph weights, and a list of pairs: for each workgroup,
// its record and its first item. `pass.own.x` is where the list starts, and `pass.own.y` its length.
#ifndef DEFORM_RECORDS_GLSL
#define DEFORM_RECORDS_GLSL

#include "render/glsl/compute.glsl"

struct Task {
    DeformData record;
    uint item;  // A vertex or a cluster. It may be past the record's last.
};

Task own_task() {
    uint place = pass.own.x + min(group_number(), pass.own.y - 1);
    uvec2 entry = PAIR(input_slot, place);
    uvec4 a = QUAD(input_slot, entry.x);
    uvec4 b = QUAD(input_slot, entry.x + 1);
    uvec4 c = QUAD(input_slot, entry.x + 2);
    uvec4 d = QUAD(input_slot, entry.x + 3);
    return Task(DeformData(SPREAD(a), SPREAD(b), SPREAD(c), SPREAD(d)),
                group_number() < pass.own.y ? entry.y + gl_LocalInvocationIndex : none);
}

#endif

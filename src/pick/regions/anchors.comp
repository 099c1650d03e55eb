// Tests the anchors of the visible clusters' primitives against the region, and sets a bit for each that passes.
// An invocation adds to one word of each plane of bits. Plane 0 belongs to the other passes; planes 1 to 3 are a
// triangle's three vertices or edges, or plane 1 its only anchor. VARIANT is the kind of primitive.
// `pass.own` is the words in a plane, the `anchor_` constant for triangles, and whether hidden anchors pass.
#version 460
#include "render/glsl/common.glsl"
#include "render/glsl/compute.glsl"
#include "render/cull/work.glsl"
#include "render/glsl/primitives.glsl"
#include "render/glsl/region.glsl"

float depth_at(ivec2 pixel) {
    ivec2 size = frame.window.zw;
    ivec2 inside = clamp(pixel - frame.window.xy, ivec2(0), size - 1);
    uint index = inside.y * size.x + inside.x;
    return uintBitsToFloat(sample_at(index).y);
}

// A flat or convex surface is no deeper, between four pixel centres, than at the deepest of them. The slack of one
// pixel covers a crease.
bool unoccluded(vec2 pixel, vec4 anchor) {
    ivec2 low = ivec2(floor(pixel - 0.5));
    float farthest = min(min(depth_at(low), depth_at(low + ivec2(1, 0))),
                         min(depth_at(low + ivec2(0, 1)), depth_at(low + ivec2(1, 1))));
    return farthest == 0 || anchor.z - anchor.w <= z_of(farthest) + pixel_size(anchor.z);
}

// w is the radius.
uint passes(DrawData draw, vec4 anchor) {
    if (!is_drawn(draw.planes, anchor.xyz)) return 0;
    vec2 pixel = clamp(to_pixel(anchor.xyz), vec2(-1), frame.size + 1);
    return in_region(ivec2(floor(pixel))) && (pass.own.z != 0 || unoccluded(pixel, anchor)) ? 1 : 0;
}

uvec3 anchors_of(DrawData draw, Primitive p) {
    if (VARIANT != triangle_kind) return uvec3(passes(draw, 0.5 * (p.a + p.b)), 0, 0);
    mat3 anchors = mat3(p.a.xyz, p.b.xyz, p.c.xyz);
    if (pass.own.y == anchor_edges) anchors = 0.5 * (anchors + mat3(p.b.xyz, p.c.xyz, p.a.xyz));
    if (pass.own.y == anchor_centers) {
        if (is_culled(draw, p)) return uvec3(0);
        anchors[0] = anchors * vec3(1.0 / 3);
    }
    return uvec3(passes(draw, vec4(anchors[0], 0)), passes(draw, vec4(anchors[1], 0)),
                 passes(draw, vec4(anchors[2], 0)));
}

void main() {
    const uint words = cluster_size / 32;
    uint invocation = group_number() * group_size + gl_LocalInvocationIndex;
    uint cluster = cluster_of(visible_entry(VARIANT, invocation / words));
    if (cluster == none) return;
    DrawData draw = load_draw(draw_of_cluster(cluster));

    uint word = cluster * words + invocation % words;
    uvec3 bits = uvec3(0);
    for (uint i = 0; i < 32 && slot_of(draw, 32 * word + i) < draw.count; ++i) {
        Primitive p = load_primitive(draw, slot_of(draw, 32 * word + i), 1u << VARIANT);
        if (p.valid) bits |= anchors_of(draw, p) << i;
    }
    Words planes = Words(slots[output_slot]);
    planes.at[pass.own.x + word] |= bits.x;
    planes.at[2 * pass.own.x + word] |= bits.y;
    planes.at[3 * pass.own.x + word] |= bits.z;
}

// Marks the primitives whose anchors (see params.hpp) lie in the region, among the clusters that culling listed.
//
// The output slot has four bit planes, each with a bit for every primitive id. Plane 0 is left to owners.comp or the
// rasterisers. Planes 1 to 3 are for a triangle's three vertices or edges, or plane 1 for a primitive's only anchor. An
// invocation takes 32 primitives, which are one word of each plane. VARIANT is their kind.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "pick/regions/params.hpp"
#define PARAMS AnchorParams

#include "render/cull/work.glsl"
#include "render/glsl/compute.glsl"
#include "render/glsl/primitives.glsl"
#include "render/glsl/region.glsl"

float depth_at(ivec2 pixel) {
    ivec2 size = frame.window.zw;
    ivec2 inside = clamp(pixel - frame.window.xy, ivec2(0), size - 1);
    uint index = inside.y * size.x + inside.x;
    return uintBitsToFloat(sample_at(index).y);
}

// Whether nothing hides an anchor. A flat or convex surface is no deeper, between four pixel centres, than at the
// deepest of them. The slack of one pixel covers a crease.
bool unoccluded(vec2 pixel, vec4 anchor) {
    ivec2 low = ivec2(floor(pixel - 0.5));
    float farthest = min(min(depth_at(low), depth_at(low + ivec2(1, 0))),
                         min(depth_at(low + ivec2(0, 1)), depth_at(low + ivec2(1, 1))));
    return farthest == 0 || anchor.z - anchor.w <= z_of(farthest) + pixel_size(anchor.z);
}

// 1 if the region takes an anchor, whose w is its primitive's radius, and otherwise 0.
uint anchor_bit(DrawData draw, vec4 anchor) {
    if (!is_drawn(draw.planes, anchor.xyz)) return 0;
    vec2 pixel = clamp(to_pixel(anchor.xyz), vec2(-1), frame.size + 1);
    return in_region(ivec2(floor(pixel))) && (params.through != 0 || unoccluded(pixel, anchor)) ? 1 : 0;
}

// A primitive's bit in each of planes 1 to 3.
uvec3 anchor_bits(DrawData draw, Primitive p) {
    if (VARIANT != triangle_kind) return uvec3(anchor_bit(draw, 0.5 * (p.a + p.b)), 0, 0);
    mat3 anchors = mat3(p.a.xyz, p.b.xyz, p.c.xyz);
    if (params.triangle_anchors == anchor_edges) anchors = 0.5 * (anchors + mat3(p.b.xyz, p.c.xyz, p.a.xyz));
    if (params.triangle_anchors == anchor_centers) {
        if (is_back_face_culled(draw, p)) return uvec3(0);
        anchors[0] = anchors * vec3(1.0 / 3);
    }
    return uvec3(anchor_bit(draw, vec4(anchors[0], 0)), anchor_bit(draw, vec4(anchors[1], 0)),
                 anchor_bit(draw, vec4(anchors[2], 0)));
}

void main() {
    const uint words = cluster_size / 32;
    uint invocation = group_number() * group_size + gl_LocalInvocationIndex;
    uint cluster = cluster_of(visible_entry(VARIANT, invocation / words));
    if (cluster == none) return;
    DrawData draw = load_draw(draw_of_cluster(cluster));

    uint word = cluster * words + invocation % words;
    uvec3 bits = uvec3(0);
    for (uint i = 0; i < 32 && sorted_index(draw, 32 * word + i) < draw.count; ++i) {
        Primitive p = load_primitive(draw, sorted_index(draw, 32 * word + i), 1u << VARIANT);
        if (p.valid) bits |= anchor_bits(draw, p) << i;
    }
    Words planes = Words(slots[output_slot]);
    planes.at[params.plane_words + word] |= bits.x;
    planes.at[2 * params.plane_words + word] |= bits.y;
    planes.at[3 * params.plane_words + word] |= bits.z;
}

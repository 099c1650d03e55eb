// Lists the clusters that may touch the window. With VARIANT 1 each keeps its place and a culled one is `none`: depth
// attachments settle a tie by the order of drawing, which must then be the same in every frame.
#version 460
#include "render/common.glsl"
#include "render/compute.glsl"
#include "render/cull/work.glsl"
#include "render/primitives.glsl"

// A cluster's box in view space, grown by a radius.
struct Box {
    vec3 center;
    mat3 half_axes;
    float radius;
};

float reach(Box box, vec3 direction) { return dot(abs(direction * box.half_axes), vec3(1)); }

bool behind(Box box, vec4 plane) {
    float slack = (box.radius + 1e-6 * length(box.center)) * length(plane.xyz);
    return dot(plane, vec4(box.center, 1)) + reach(box, plane.xyz) + slack < 0;
}

// The plane that keeps `sign * (lens - limit) >= 0` along one axis of the image.
vec4 side(vec2 axis, float limit, float sign) {
    return sign * (perspective() ? vec4(axis, -limit, 0) : vec4(axis, 0, -limit));
}

bool may_show(DrawData draw, uint cluster) {
    uint at = draw.bounds + 2 * (cluster - draw.first_cluster);
    vec3 center = uintBitsToFloat(QUAD(geometry_slot, at).xyz);
    vec3 half_size = uintBitsToFloat(QUAD(geometry_slot, at + 1).xyz);
    Box box =
        Box(to_view(draw, center),
            transpose(mat3(draw.view_x.xyz * half_size, draw.view_y.xyz * half_size, draw.view_z.xyz * half_size)), 0);
    box.radius = radius_at(draw, box.center.z + reach(box, vec3(0, 0, 1)));

    vec2 low = to_lens(vec2(pass.window.xy));
    vec2 high = to_lens(vec2(pass.window.xy + pass.window.zw));
    bool hidden = half_size.x < 0 || (draw.flags & (pass.require | pass.forbid)) != pass.require ||
                  behind(box, side(vec2(1, 0), low.x, 1)) || behind(box, side(vec2(1, 0), high.x, -1)) ||
                  behind(box, side(vec2(0, 1), low.y, 1)) || behind(box, side(vec2(0, 1), high.y, -1)) ||
                  behind(box, vec4(0, 0, 1, -frame.clip.x)) || behind(box, vec4(0, 0, -1, frame.clip.y));
    if (HAS(with_planes)) {
        [[unroll]] for (uint i = 0; i < max_planes; ++i) {
            hidden = hidden || ((draw.planes & (1u << i)) != 0 && behind(box, frame.planes[i]));
        }
    }
    return !hidden;
}

void main() {
    uint cluster = group_number() * group_size + gl_LocalInvocationIndex;
    if (cluster >= frame.first_cluster.w) return;
    DrawData draw = load_draw(draw_of_cluster(cluster));
    uint kind = kind_of(draw);
    bool shows = may_show(draw, cluster);

    Words work = Words(slots[work_slot]);
    if (VARIANT == 1) {
        uint place = cluster - frame.first_cluster[kind];
        work.at[visible_list(kind) + place] = shows ? cluster : none;
        if (shows) atomicMax(work.at[counter_at(kind, visible_word)], place + 1);
    } else if (shows) {
        work.at[visible_list(kind) + atomicAdd(work.at[counter_at(kind, visible_word)], 1)] = cluster;
    }
}

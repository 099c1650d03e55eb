// Lists the clusters that may show in the window. It tests the box of each draw, and then the boxes of that draw's
// clusters, against the view frustum, the slice planes and, in some modes, the depth pyramid.
//
// Sets of clusters are masks over 32 consecutive ones, which are one word of the history. On lavapipe an invocation
// takes a whole word, and on a GPU one bit of it.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/cull/params.hpp"
#define PARAMS CullParams

#include "render/cull/pyramid.glsl"
#include "render/cull/work.glsl"
#include "render/glsl/compute.glsl"
#include "render/glsl/primitives.glsl"

const uint MODE = VARIANT;  // One of the `cull_` constants.

// An oriented box in view space, grown by a radius that covers its spheres' and segments' own, and rounding.
struct Box {
    vec3 center;
    mat3 half_axes;
    float radius;
};

// How far a box reaches from its centre in a direction, not counting its radius.
float half_extent(Box box, vec3 direction) { return dot(abs(direction * box.half_axes), vec3(1)); }

Box box_of(DrawData draw, vec3 center, vec3 half_size) {
    mat3 rows = mat3(draw.view_x.xyz * half_size, draw.view_y.xyz * half_size, draw.view_z.xyz * half_size);
    Box box = Box(to_view(draw, center), transpose(rows), 0);
    box.radius = radius_at(draw, box.center.z + half_extent(box, vec3(0, 0, 1))) + 4e-6 * dot(abs(box.center), vec3(1));
    return box;
}

// Whether a box lies wholly on the side that a plane cuts away. The plane's normal has unit length.
bool is_outside(Box box, vec4 plane) {
    return dot(plane, vec4(box.center, 1)) + half_extent(box, plane.xyz) + box.radius < 0;
}

// The plane that keeps `sign * (image_point - limit) >= 0` along one axis of the image.
vec4 frustum_side(vec2 axis, float limit, float sign) {
    return sign * (perspective() ? vec4(normalize(vec3(axis, -limit)), 0) : vec4(axis, 0, -limit));
}

vec4 window_corners = vec4(to_image_plane(vec2(pass.window.xy)), to_image_plane(vec2(pass.window.xy + pass.window.zw)));
vec4 frustum[6] = {frustum_side(vec2(1, 0), window_corners.x, 1),
                   frustum_side(vec2(1, 0), window_corners.z, -1),
                   frustum_side(vec2(0, 1), window_corners.y, 1),
                   frustum_side(vec2(0, 1), window_corners.w, -1),
                   vec4(0, 0, 1, -frame.clip.x),
                   vec4(0, 0, -1, frame.clip.y)};

bool is_outside_planes(Box box, uint planes) {
    bool hidden = false;
    [[unroll]] for (uint i = 0; i < 6; ++i) hidden = any(bvec2(hidden, is_outside(box, frustum[i])));
    [[unroll]] for (uint i = 0; i < (HAS(with_planes) ? max_planes : 0); ++i) {
        hidden = hidden || ((planes & (1u << i)) != 0 && is_outside(box, slice_planes[i]));
    }
    return hidden;
}

// A rectangle of pixel positions, and a range of z, that hold a box. They mean nothing unless it is `in_front` of the
// eye.
struct Footprint {
    vec4 rectangle;
    vec2 z;
    bool in_front;
};

Footprint footprint_of(Box box) {
    float reach = half_extent(box, vec3(0, 0, 1)) + box.radius;
    vec2 z = box.center.z + vec2(-reach, reach);
    // Measure its width from the ray through its centre, so that its extent in z does not widen it, and project that at
    // its nearest z.
    vec2 image_point = box.center.xy / clip_w(box.center.z);
    vec2 shear = perspective() ? image_point : vec2(0);
    vec2 across = vec2(half_extent(box, vec3(1, 0, -shear.x)), half_extent(box, vec3(0, 1, -shear.y))) +
                  box.radius * (1 + abs(shear));
    vec2 pixel = image_point * frame.focal + principal_point;
    vec2 pixels = across * frame.focal / clip_w(z.x) + 0.1;
    return Footprint(vec4(pixel - pixels, pixel + pixels), z, !perspective() || z.x > nearest_z);
}

// Whether the depth pyramid shows that a box has nothing to add.
bool is_occluded(Footprint footprint) {
    // Find the pixels that it may cover, and a level at which they are only a few texels. That is at most 7 a side, and
    // at the last level 22; a larger box is kept untested, which bounds the loop below.
    vec4 window = vec4(pass.window.xy, pass.window.xy + pass.window.zw - 1);
    vec4 centers = vec4(ceil(footprint.rectangle.xy - 0.5), floor(footprint.rectangle.zw - 0.5));
    ivec4 box = ivec4(clamp(centers, window.xyxy, window.zwzw) - window.xyxy);
    int extent = max(box.z - box.x, box.w - box.y);
    int level = extent < 28 ? 1 : extent < 112 ? 2 : 3;
    box >>= 2 * level;
    if (!footprint.in_front || extent > 1400) return false;

    // The key of the part that is most likely to show: its near side, or when peeling its far side.
    uint key = MODE == cull_peeled ? ~floatBitsToUint(max(depth_of(footprint.z.y), 0))
                                   : floatBitsToUint(max(depth_of(footprint.z.x), 0));

    // Look for a texel that does not rule it out.
    uint start = params.pyramid + level_start(level);
    int width = level_size(level).x;
    ivec2 texel = box.xy;
    while (true) {
        uint index = start + min(texel.y, box.w) * width + texel.x;
        if (texel.y > box.w || key >= WORD(work_slot, index)) return texel.y > box.w;
        texel = texel.x < box.z ? ivec2(texel.x + 1, texel.y) : ivec2(box.x, texel.y + 1);
    }
}

bool may_show(DrawData draw, Box box, vec3 half_size) {
    if (HAS(with_origins) && half_size.x == boundless_size) return true;
    if (is_outside_planes(box, draw.planes)) return false;
    return (MODE != cull_rest && MODE != cull_peeled) || !is_occluded(footprint_of(box));
}

// A bit for each of an invocation's clusters.
struct CullResult {
    uint shown;  // It may show.
    uint tiny;   // See `tiny_cluster`.
};

// Tests the clusters `first + i` for each bit i of `candidates`. They all belong to one draw.
void test_clusters(inout CullResult result, DrawData draw, uint first, uint candidates) {
    do {
        int bit = findLSB(candidates);
        ClusterData cluster = load_cluster(draw, first + bit);
        DrawData placed = HAS(with_origins) ? use_origin(draw, load_origin(draw, cluster.origins & 0xFFFF)) : draw;
        Box box = box_of(placed, cluster.center, cluster.half_size);
        if (cluster.half_size.x >= 0 && may_show(draw, box, cluster.half_size)) result.shown |= 1u << bit;
        Footprint footprint = footprint_of(box);
        vec2 size = footprint.rectangle.zw - footprint.rectangle.xy;
        if (footprint.in_front && size.x * size.y < tiny_area) result.tiny |= 1u << bit;
        candidates &= candidates - 1;
    } while (candidates != 0);
}

// The same as `test_clusters` for clusters of any draws. A draw that the pass leaves out, or whose own box cannot show,
// is passed over whole.
CullResult test_word(uint first, uint candidates) {
    CullResult result = CullResult(0, 0);
    while (candidates != 0) {
        DrawData draw = load_draw(draw_of_cluster(first + findLSB(candidates)));
        uint of_draw = candidates & bits_before(draw.first_cluster + (draw.count - 1) / cluster_size + 1, first);
        bool wanted = (draw.flags & (pass.require | pass.forbid | draw_hidden)) == pass.require;
        if (wanted && may_show(draw, box_of(draw, draw.center, draw.half_size), draw.half_size)) {
            test_clusters(result, draw, first, of_draw);
        }
        candidates &= ~of_draw;
    }
    return result;
}

// Adds clusters to a kind's visible list, with one atomic for all of them.
void append(uint kind, uint first, uint clusters, uint tiny) {
    Words work = Words(slots[work_slot]);
    uint place = visible_list(kind) + atomicAdd(work.at[counter_at(kind, visible_word)], bitCount(clusters));
    do {
        int bit = findLSB(clusters);
        work.at[place++] = (first + bit) | ((tiny >> bit & 1) != 0 ? tiny_cluster : 0);
        clusters &= clusters - 1;
    } while (clusters != 0);
}

// Replaces this invocation's own bits of a word of the history.
void write_history(uint word, uint own, uint shown) {
    Words work = Words(slots[work_slot]);
    if (HAS(with_long_loops)) {
        work.at[params.history + word] = shown;
    } else if (shown != 0) {
        atomicOr(work.at[params.history + word], own);
    } else {
        atomicAnd(work.at[params.history + word], ~own);
    }
}

void main() {
    // Find this invocation's word, and its own clusters in that.
    uint number = group_number() * group_size + gl_LocalInvocationIndex;
    uint word = HAS(with_long_loops) ? number : number / 32;
    uint first = 32 * word;
    uint own = bits_before(frame.cluster_count, first) & (HAS(with_long_loops) ? all_bits : 1u << number % 32);
    if (own == 0) return;

    // Read their history. In the second phase other invocations are changing their bits of it, so that is an atomic.
    Words work = Words(slots[work_slot]);
    uint history = 0;
    if (MODE == cull_history) history = work.at[params.history + word];
    if (MODE == cull_rest) history = atomicOr(work.at[params.history + word], 0);

    // The first phase of occlusion culling tests only what was visible last time. The second tests everything, to
    // write the next history, but lists only what the first did not draw.
    CullResult result = test_word(first, MODE == cull_history ? own & history : own);
    if (MODE == cull_rest) write_history(word, own, result.shown);
    uint listed = MODE == cull_rest ? result.shown & ~history : result.shown;
    if (listed == 0) return;

    // List each cluster under its kind. One word may hold clusters of several kinds.
    if (HAS_OPTION(cull_to_bits)) {
        atomicOr(work.at[params.listed + word], listed);
        return;
    }
    for (uint kind = 0; kind < kind_count; ++kind) {
        uint clusters = listed & clusters_of_kind(kind, first);
        if (clusters != 0) append(kind, first, clusters, result.tiny);
    }
}

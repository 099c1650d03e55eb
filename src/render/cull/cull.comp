// Lists the clusters that may show in the window, testing each instance first. VARIANT is a `cull_` constant.
// An invocation takes 32 clusters, which are one word of the history: a bit for each that passed the last occlusion
// test. `pass.own.x` and `.z` are where the history and the pyramid start in the work buffer.
#version 460
#include "render/glsl/compute.glsl"
#include "render/cull/pyramid.glsl"
#include "render/cull/work.glsl"
#include "render/glsl/primitives.glsl"

// A box in view space, grown by a radius that also covers rounding.
struct Box {
    vec3 center;
    mat3 half_axes;
    float radius;
};

float reach(Box box, vec3 direction) { return dot(abs(direction * box.half_axes), vec3(1)); }

Box box_of(DrawData draw, vec3 center, vec3 half_size) {
    mat3 rows = mat3(draw.view_x.xyz * half_size, draw.view_y.xyz * half_size, draw.view_z.xyz * half_size);
    Box box = Box(to_view(draw, center), transpose(rows), 0);
    box.radius = radius_at(draw, box.center.z + reach(box, vec3(0, 0, 1))) + 4e-6 * dot(abs(box.center), vec3(1));
    return box;
}

// The plane's normal has unit length.
bool behind(Box box, vec4 plane) { return dot(plane, vec4(box.center, 1)) + reach(box, plane.xyz) + box.radius < 0; }

// The plane that keeps `sign * (lens - limit) >= 0` along one axis of the image.
vec4 side(vec2 axis, float limit, float sign) {
    return sign * (perspective() ? vec4(normalize(vec3(axis, -limit)), 0) : vec4(axis, 0, -limit));
}

vec4 window_lens = vec4(to_lens(vec2(pass.window.xy)), to_lens(vec2(pass.window.xy + pass.window.zw)));
vec4 frustum[6] = {side(vec2(1, 0), window_lens.x, 1), side(vec2(1, 0), window_lens.z, -1),
                   side(vec2(0, 1), window_lens.y, 1), side(vec2(0, 1), window_lens.w, -1),
                   vec4(0, 0, 1, -frame.clip.x),       vec4(0, 0, -1, frame.clip.y)};

bool is_cut_away(Box box, uint planes) {
    bool hidden = false;
    [[unroll]] for (uint i = 0; i < 6; ++i) hidden = any(bvec2(hidden, behind(box, frustum[i])));
    [[unroll]] for (uint i = 0; i < (HAS(with_planes) ? max_planes : 0); ++i) {
        hidden = hidden || ((planes & (1u << i)) != 0 && behind(box, frame.planes[i]));
    }
    return hidden;
}

// The pixel positions and depths that a box may cover. It means nothing unless the box is `in_front`.
struct Footprint {
    vec4 rectangle;
    vec2 z;
    bool in_front;
};

Footprint footprint_of(Box box) {
    float depth = reach(box, vec3(0, 0, 1)) + box.radius;
    vec2 z = box.center.z + vec2(-depth, depth);
    // Measured from the ray through its centre, so that its depth does not widen it.
    vec2 lens = box.center.xy / spread_at(box.center.z);
    vec2 shear = perspective() ? lens : vec2(0);
    vec2 across =
        vec2(reach(box, vec3(1, 0, -shear.x)), reach(box, vec3(0, 1, -shear.y))) + box.radius * (1 + abs(shear));
    vec2 pixel = lens * frame.lens.xy + lens_center;
    vec2 pixels = across * frame.lens.xy / spread_at(z.x) + 0.1;
    return Footprint(vec4(pixel - pixels, pixel + pixels), z, !perspective() || z.x > nearest_z);
}

bool is_occluded(Footprint footprint) {
    vec4 window = vec4(pass.window.xy, pass.window.xy + pass.window.zw - 1);
    vec4 centers = vec4(ceil(footprint.rectangle.xy - 0.5), floor(footprint.rectangle.zw - 0.5));
    ivec4 box = ivec4(clamp(centers, window.xyxy, window.zwzw) - window.xyxy);
    int extent = max(box.z - box.x, box.w - box.y);
    int level = extent < 28 ? 1 : extent < 112 ? 2 : 3;
    box >>= 2 * level;
    if (!footprint.in_front || extent > 1400) return false;

    uint key = VARIANT == cull_peeled ? ~floatBitsToUint(max(depth_of(footprint.z.y), 0))
                                      : floatBitsToUint(max(depth_of(footprint.z.x), 0));
    uint start = pass.own.z + level_start(level);
    int width = level_size(level).x;
    ivec2 tile = box.xy;
    while (true) {
        uint index = start + min(tile.y, box.w) * width + tile.x;
        if (tile.y > box.w || key >= WORD(work_slot, index)) return tile.y > box.w;
        tile = tile.x < box.z ? ivec2(tile.x + 1, tile.y) : ivec2(box.x, tile.y + 1);
    }
}

bool may_show(DrawData draw, Box box, vec3 half_size) {
    if (HAS(with_origins) && half_size.x == boundless_size) return true;
    if (is_cut_away(box, draw.planes)) return false;
    return (VARIANT != cull_rest && VARIANT != cull_peeled) || !is_occluded(footprint_of(box));
}

// Bits for the clusters of one word.
struct Verdicts {
    uint shown;
    uint tiny;
};

void test_clusters(inout Verdicts verdicts, DrawData draw, uint first, uint candidates) {
    do {
        int bit = findLSB(candidates);
        ClusterData cluster = load_cluster(draw, first + bit);
        DrawData placed = HAS(with_origins) ? about_origin(draw, load_origin(draw, cluster.origins & 0xFFFF)) : draw;
        Box box = box_of(placed, cluster.center, cluster.half_size);
        if (cluster.half_size.x >= 0 && may_show(draw, box, cluster.half_size)) verdicts.shown |= 1u << bit;
        Footprint footprint = footprint_of(box);
        vec2 size = footprint.rectangle.zw - footprint.rectangle.xy;
        if (footprint.in_front && size.x * size.y < tiny_area) verdicts.tiny |= 1u << bit;
        candidates &= candidates - 1;
    } while (candidates != 0);
}

// The bits of the word at cluster `first` that stand for the clusters before `end`.
uint bits_before(uint end, uint first) {
    return end <= first ? 0 : end - first >= 32 ? none : (1u << (end - first)) - 1;
}

Verdicts test_word(uint first, uint candidates) {
    Verdicts verdicts = Verdicts(0, 0);
    while (candidates != 0) {
        DrawData draw = load_draw(draw_of_cluster(first + findLSB(candidates)));
        uint own = candidates & bits_before(draw.first_cluster + (draw.count - 1) / cluster_size + 1, first);
        bool wanted = (draw.flags & (pass.require | pass.forbid | draw_hidden)) == pass.require;
        if (wanted && may_show(draw, box_of(draw, draw.center, draw.half_size), draw.half_size)) {
            test_clusters(verdicts, draw, first, own);
        }
        candidates &= ~own;
    }
    return verdicts;
}

void append(uint kind, uint first, uint clusters, uint tiny) {
    Words work = Words(slots[work_slot]);
    uint place = visible_list(kind) + atomicAdd(work.at[counter_at(kind, visible_word)], bitCount(clusters));
    do {
        int bit = findLSB(clusters);
        work.at[place++] = (first + bit) | ((tiny >> bit & 1) != 0 ? tiny_cluster : 0);
        clusters &= clusters - 1;
    } while (clusters != 0);
}

// Each cluster keeps its place, and a culled one is `none`.
void put_in_place(uint kind, uint first, uint clusters, uint shown) {
    Words work = Words(slots[work_slot]);
    uint offset = first - frame.first_cluster[kind];
    if (shown != 0) atomicMax(work.at[counter_at(kind, visible_word)], offset + findMSB(shown) + 1);
    for (int bit = findLSB(clusters); bit <= findMSB(clusters); ++bit) {
        work.at[visible_list(kind) + offset + bit] = (shown >> bit & 1) != 0 ? first + bit : none;
    }
}

void main() {
    uint word = group_number() * group_size + gl_LocalInvocationIndex;
    uint first = 32 * word;
    if (first >= frame.first_cluster.w) return;
    Words work = Words(slots[work_slot]);
    uint history = VARIANT == cull_history || VARIANT == cull_rest ? work.at[pass.own.x + word] : 0;

    Verdicts verdicts =
        test_word(first, bits_before(frame.first_cluster.w, first) & (VARIANT == cull_history ? history : none));
    if (VARIANT == cull_rest) work.at[pass.own.x + word] = verdicts.shown;
    uint listed = verdicts.shown & (VARIANT == cull_rest ? ~history : none);

    for (uint kind = 0; kind < kind_count; ++kind) {
        uint clusters =
            bits_before(frame.first_cluster[kind + 1], first) & ~bits_before(frame.first_cluster[kind], first);
        if (VARIANT == cull_in_order && clusters != 0) put_in_place(kind, first, clusters, listed & clusters);
        if (VARIANT != cull_in_order && (listed & clusters) != 0) append(kind, first, listed & clusters, verdicts.tiny);
    }
}

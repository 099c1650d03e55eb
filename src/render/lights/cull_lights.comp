// Lists the lights that reach each light tile, 16 pixels a side, in two dispatches. The first tests every light against
// a band, which is a row of tiles. The second tests a band's lights against each of its tiles, only between the depths
// that the visibility buffer has there.
//
// On a GPU a workgroup makes each list, and its invocations share the pixels and the lights. On lavapipe one does it
// all.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/camera.glsl"
#include "render/glsl/workgroup.glsl"
#include "render/lights/lists.glsl"

const bool of_tiles = VARIANT == lights_into_tiles;

// How many invocations share a list, and which of them this is.
const bool alone = HAS(with_long_loops);
const uint lanes = alone ? 1 : group_size;
uint lane = alone ? 0 : gl_LocalInvocationIndex;

// The part of the view behind a rectangle of pixels, between two values of z.
struct Frustum {
    vec4 corners;  // The rectangle as image points: its least x and y, then its greatest.
    vec4 scale;    // Turns an offset from each of these sides into a distance.
    vec3 low;      // The box around it.
    vec3 high;
};

Frustum frustum_of(ivec2 begin, ivec2 end, vec2 z) {
    vec4 corners = vec4(to_image_plane(vec2(pass.window.xy + begin)), to_image_plane(vec2(pass.window.xy + end)));
    vec4 front = corners * clip_w(z.x);
    vec4 back = corners * clip_w(z.y);
    return Frustum(corners, vec4(-1, -1, 1, 1) * (perspective() ? inversesqrt(1 + corners * corners) : vec4(1)),
                   vec3(min(front.xy, back.xy), z.x), vec3(max(front.zw, back.zw), z.y));
}

// Whether a sphere may touch a frustum. It must reach inside all four sides, and also touch the box, which rejects much
// that the sides let pass near the corners.
bool touches(Frustum frustum, vec4 ball) {
    vec4 outside = (ball.xyxy - frustum.corners * clip_w(ball.z)) * frustum.scale;
    vec3 gap = ball.xyz - clamp(ball.xyz, frustum.low, frustum.high);
    return all(lessThanEqual(outside, ball.wwww)) && dot(gap, gap) <= ball.w * ball.w;
}

// The bits of the least and of the greatest depth in a tile. The second is 0 if it is all background.
uvec2 depths_in(ivec2 begin, ivec2 end) {
    uvec2 range = uvec2(none - 1, 0);
    // An invocation takes runs of pixels: whole rows if it is alone, and otherwise a quarter of one.
    const uint run = alone ? light_tile_size : light_tile_size * light_tile_size / group_size;
    for (uint i = lane * run; i < (end.y - begin.y) * light_tile_size; i += lanes * run) {
        ivec2 start = begin + ivec2(i % light_tile_size, i / light_tile_size);
        [[unroll]] for (int x = 0; x < run; ++x) {
            // Subtracting 1 wraps the background's 0 round, which keeps it out of the minimum.
            uint depth = sample_at(start.y * pass.window.z + min(start.x + x, end.x - 1)).y;
            range = uvec2(min(range.x, depth - 1), max(range.y, depth));
        }
    }
    if (!alone) range = workgroup_range(range);
    return uvec2(range.x + 1, range.y);
}

void main() {
    // Find the pixels of this invocation's band or tile.
    uint number = alone ? group_number() * group_size + gl_LocalInvocationIndex : group_number();
    uvec2 tile = of_tiles ? uvec2(number % lighting().columns, number / lighting().columns) : uvec2(0, number);
    ivec2 begin = ivec2(tile * light_tile_size);
    ivec2 end = min(begin + ivec2(of_tiles ? light_tile_size : pass.window.z, light_tile_size), pass.window.zw);
    if (begin.y >= pass.window.w) return;

    // A band may be lit by any light at any depth. A tile may be lit only by its band's, where it has surfaces.
    LightList candidates = every_light();
    vec2 z = vec2(0, frame.clip.y);
    if (of_tiles) {
        uvec2 depths = depths_in(begin, end);
        candidates = depths.y != 0 ? open_list(band_list(tile.y)) : no_light();
        z = vec2(z_of(uintBitsToFloat(depths.y)), z_of(uintBitsToFloat(depths.x)));
    }

    // Write the list. If it overflows, it stands for all the lights.
    Frustum frustum = frustum_of(begin, end, z);
    Words words = Words(slots[lights_slot]);
    uint start = of_tiles ? tile_list(tile) : band_list(tile.y);
    uint capacity = of_tiles ? lighting().capacity : lighting().count;
    uint size = 0;
    for (uint first = 0; first < candidates.size; first += lanes) {
        uint light = light_in(candidates, min(first + lane, candidates.size - 1));
        bool reaches = touches(frustum, load_light(light).bounds) && first + lane < candidates.size;
        // A prefix sum keeps the lights in order, so that their sum rounds the same on every device.
        uint added = reaches ? 1 : 0;
        uint place = size;
        if (!alone) place += exclusive_sum(added, added);
        if (reaches && place < capacity) words.at[start + 1 + place] = light;
        size += added;
    }
    if (lane == 0) words.at[start] = size > capacity ? none : size;
}

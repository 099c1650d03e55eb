// Lists the lights that reach each light tile, 16 pixels a side, in two dispatches with an invocation for each list.
// The first tests every light against a band, which is a row of tiles. The second tests a band's lights against each of
// its tiles, only between the depths that the visibility buffer has there.
#version 460
#include "render/glsl/camera.glsl"
#include "render/glsl/compute.glsl"
#include "render/lights/lists.glsl"

const bool of_tiles = VARIANT == lights_into_tiles;

// The part of the view behind a rectangle of pixels, between two values of z.
struct Frustum {
    vec4 corners;  // The rectangle as image points: its least x and y, then its greatest.
    vec4 scale;    // Turns an offset from each of these sides into a distance.
    vec3 low;      // The box around it.
    vec3 high;
};

Frustum frustum_of(ivec2 begin, ivec2 end, vec2 z) {
    vec4 corners = vec4(to_image_plane(vec2(pass.window.xy + begin)), to_image_plane(vec2(pass.window.xy + end)));
    vec4 near = corners * clip_w(z.x);
    vec4 far = corners * clip_w(z.y);
    return Frustum(corners, vec4(-1, -1, 1, 1) * (perspective() ? inversesqrt(1 + corners * corners) : vec4(1)),
                   vec3(min(near.xy, far.xy), z.x), vec3(max(near.zw, far.zw), z.y));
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
    for (int y = begin.y; y < end.y; ++y) {
        [[unroll]] for (int x = 0; x < light_tile_size; ++x) {
            // Subtracting 1 wraps the background's 0 round, which keeps it out of the minimum.
            uint depth = sample_at(y * pass.window.z + min(begin.x + x, end.x - 1)).y;
            range = uvec2(min(range.x, depth - 1), max(range.y, depth));
        }
    }
    return uvec2(range.x + 1, range.y);
}

void main() {
    // Find the pixels of this invocation's band or tile.
    uint number = group_number() * group_size + gl_LocalInvocationIndex;
    uvec2 tile = of_tiles ? uvec2(number % lighting.columns, number / lighting.columns) : uvec2(0, number);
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
    uint capacity = of_tiles ? lighting.capacity : lighting.count;
    uint size = 0;
    for (uint i = 0; i < candidates.size; ++i) {
        uint light = light_in(candidates, i);
        bool reaches = touches(frustum, load_light(light).bounds);
        if (reaches && size < capacity) words.at[start + 1 + size] = light;
        size += reaches ? 1 : 0;
    }
    words.at[start] = size > capacity ? none : size;
}

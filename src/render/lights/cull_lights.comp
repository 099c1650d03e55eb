// Lists the lights that reach each part of the image. With VARIANT 0 an invocation tests all of them against a band:
// a row of tiles. With 1 it tests its band's against a tile, between the depths that the tile's samples have.
#version 460
#include "render/glsl/compute.glsl"
#include "render/lights/lists.glsl"

const bool of_tiles = VARIANT == 1;

// The part of the view behind a rectangle of pixels, between two depths.
struct Cell {
    vec4 lens;   // The least x and y, then the greatest.
    vec4 scale;  // Turns an offset from each of these sides into a distance.
    vec3 low;    // The box around it.
    vec3 high;
};

Cell cell_of(ivec2 begin, ivec2 end, vec2 z) {
    vec4 lens = vec4(to_lens(vec2(pass.window.xy + begin)), to_lens(vec2(pass.window.xy + end)));
    vec4 near = lens * spread_at(z.x);
    vec4 far = lens * spread_at(z.y);
    return Cell(lens, vec4(-1, -1, 1, 1) * (perspective() ? inversesqrt(1 + lens * lens) : vec4(1)),
                vec3(min(near.xy, far.xy), z.x), vec3(max(near.zw, far.zw), z.y));
}

bool touches(Cell cell, vec4 ball) {
    vec4 outside = (ball.xyxy - cell.lens * spread_at(ball.z)) * cell.scale;
    vec3 gap = ball.xyz - clamp(ball.xyz, cell.low, cell.high);
    return all(lessThanEqual(outside, ball.wwww)) && dot(gap, gap) <= ball.w * ball.w;
}

// The least and greatest bits of depth in a tile. The second is 0 if it is all background.
uvec2 depths_in(ivec2 begin, ivec2 end) {
    uvec2 range = uvec2(none - 1, 0);
    for (int y = begin.y; y < end.y; ++y) {
        [[unroll]] for (int x = 0; x < tile_size; ++x) {
            uint depth = sample_at(y * pass.window.z + min(begin.x + x, end.x - 1)).y;
            range = uvec2(min(range.x, depth - 1), max(range.y, depth));
        }
    }
    return uvec2(range.x + 1, range.y);
}

void main() {
    uint number = group_number() * group_size + gl_LocalInvocationIndex;
    uvec2 tile = of_tiles ? uvec2(number % lighting.columns, number / lighting.columns) : uvec2(0, number);
    ivec2 begin = ivec2(tile * tile_size);
    ivec2 end = min(begin + ivec2(of_tiles ? tile_size : pass.window.z, tile_size), pass.window.zw);
    if (begin.y >= pass.window.w) return;

    List candidates = every_light();
    vec2 z = vec2(0, frame.clip.y);
    if (of_tiles) {
        uvec2 depths = depths_in(begin, end);
        candidates = depths.y != 0 ? open_list(band_list(tile.y)) : List(none, 0);
        z = vec2(z_of(uintBitsToFloat(depths.y)), z_of(uintBitsToFloat(depths.x)));
    }

    Cell cell = cell_of(begin, end, z);
    Words words = Words(slots[lights_slot]);
    uint start = of_tiles ? tile_list(tile) : band_list(tile.y);
    uint capacity = of_tiles ? lighting.capacity : lighting.count;
    uint size = 0;
    for (uint i = 0; i < candidates.size; ++i) {
        uint light = light_in(candidates, i);
        bool reaches = touches(cell, load_light(light).bounds);
        if (reaches && size < capacity) words.at[start + 1 + size] = light;
        size += reaches ? 1 : 0;
    }
    words.at[start] = size > capacity ? none : size;
}

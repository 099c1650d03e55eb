// Reads the lights slot. It holds a `LightingData`, a `LightData` for each light, a list of lights for each band, and
// one for each tile. A list is its length and then the lights' numbers, rising. A length of `none` stands for all the
// lights.
#ifndef LIGHTS_LISTS_GLSL
#define LIGHTS_LISTS_GLSL

#include "render/glsl/common.glsl"
#include "render/lights/params.hpp"

vec4 lights_vector(uint quad) { return uintBitsToFloat(QUAD(lights_slot, quad)); }

LightingData load_lighting() {
    uvec4 a = QUAD(lights_slot, 3);
    uvec4 b = QUAD(lights_slot, 4);
    return LightingData(lights_vector(0), lights_vector(1), lights_vector(2), SPREAD(a), SPREAD(b));
}

// Lavapipe loads it once, ahead of its loops. On a GPU it would then hold registers all through the shader.
LightingData preloaded_lighting = load_lighting();
LightingData lighting() { return HAS(with_long_loops) ? preloaded_lighting : load_lighting(); }

LightData load_light(uint number) {
    uint at = lighting_quads + number * light_quads;
    return LightData(lights_vector(at), lights_vector(at + 1), lights_vector(at + 2), lights_vector(at + 3));
}

// The word where a band's list starts, and a tile's.
uint band_list(uint row) { return lighting().bands + row * (lighting().count + 1); }
uint tile_list(uvec2 tile) {
    return lighting().tiles + (tile.y * lighting().columns + tile.x) * (lighting().capacity + 1);
}

struct LightList {
    uint first;  // The word of its first entry, or `none` for all the lights.
    uint size;
};

LightList every_light() { return LightList(none, lighting().count); }

LightList no_light() { return LightList(0, 0); }

LightList open_list(uint start) {
    uint size = WORD(lights_slot, start);
    return size == none ? every_light() : LightList(start + 1, size);
}

uint light_in(LightList list, uint i) { return list.first == none ? i : WORD(lights_slot, list.first + i); }

#endif

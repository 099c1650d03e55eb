// Lights a surface with a matcap: a picture of a lit ball, looked up by the normal. Each matcap has four pictures, of a
// red, a green, a blue and a black ball, which are blended to suit the surface's colour.
#ifndef SHADE_MATCAP_GLSL
#define SHADE_MATCAP_GLSL

#include "render/glsl/surface.glsl"
#include "scene/appearance/clay.hpp"

// A texel holds the four images' colours, each as ten bits a channel of the square root of linear light.
vec3 matcap_texel(MaterialData m, uvec2 place, vec4 image_weights) {
    ivec4 words = ivec4(QUAD(data_slot, m.matcap + place.y * m.matcap_width + place.x));
    vec4 r = vec4(words & 1023);
    vec4 g = vec4(words >> 10 & 1023);
    vec4 b = vec4(words >> 20);
    return vec3(dot(r * r, image_weights), dot(g * g, image_weights), dot(b * b, image_weights)) *
           (1.0 / (1023 * 1023));
}

// `normal` is in view space.
vec3 matcap_light(MaterialData m, vec3 albedo, vec3 normal) {
    if (!HAS(with_matcaps) || m.matcap == none) return clay(albedo, normal * vec3(1, -1, -1));
    vec2 size = vec2(m.matcap_width, m.matcap_height);
    // A ball's outline is often blurred with its background, so stay just inside it.
    vec2 place = clamp((0.5 + 0.49 * normal.xy) * size - 0.5, vec2(0), size - 1);
    uvec2 low = uvec2(place);
    uvec2 high = min(low + 1, uvec2(size) - 1);
    vec2 fraction = place - vec2(low);
    vec4 image_weights = vec4(albedo, 1 - albedo.r - albedo.g - albedo.b);
    return max(
        mix(mix(matcap_texel(m, low, image_weights), matcap_texel(m, uvec2(high.x, low.y), image_weights), fraction.x),
            mix(matcap_texel(m, uvec2(low.x, high.y), image_weights), matcap_texel(m, high, image_weights), fraction.x),
            fraction.y),
        0);
}

#endif

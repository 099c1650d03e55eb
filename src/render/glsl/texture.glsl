// Texture sampling. It is done by hand from the data pool, where `pack_texture` says how an image is stored, or by the
// hardware's samplers. Those need features that not every device has, so only a shader built WITH_SAMPLERS names them.
#ifndef TEXTURE_GLSL
#define TEXTURE_GLSL

#include "render/glsl/surface.glsl"

// Within an eighth of an 8-bit step of `to_linear`, in fewer operations: it runs for every texel that is read.
vec3 fast_to_linear(vec3 srgb) {
    vec3 x = srgb * (1 / 1.055) + 0.055 / 1.055;
    return mix(x * x * (0.0876912 + 1.0321875 * sqrt(x) - 0.1198787 * x), srgb * (1 / 12.92),
               lessThanEqual(srgb, vec3(0.04045)));
}

vec4 decode_texel(uint word, bool srgb) {
    vec4 stored = vec4(ivec4(word & 255, word >> 8 & 255, word >> 16 & 255, word >> 24)) * (1.0 / 255);
    return srgb ? vec4(fast_to_linear(stored.rgb), stored.a) : stored;
}

bool has(TextureData t, uint flag) { return (t.flags & flag) != 0; }
bvec2 per_axis(TextureData t, uint flag_of_u) { return bvec2(has(t, flag_of_u), has(t, flag_of_u << 1)); }

// Applies a texture's transform, after which (0, 0) is its top-left corner and (1, 1) the opposite one. `w` is 1 for
// UVs, and 0 for differences of UVs.
vec2 to_texture_space(TextureData t, vec2 uv, float w) {
    return vec2(dot(t.image_x.xyz, vec3(uv, w)), dot(t.image_y.xyz, vec3(uv, w)));
}

// Samples one mip level at a position in texture space, which may lie outside the image.
vec4 read_level(TextureData t, vec2 place, uint level, bool nearest) {
    // Wrap or clamp the position, and find the four texels around it.
    bvec2 repeats = per_axis(t, texture_repeats);
    place = mix(clamp(place, 0, 1), fract(place), repeats);
    ivec2 size = max(ivec2(t.width, t.height) >> level, 1);
    vec2 at = nearest ? min(floor(place * size), size - 1) : place * size - 0.5;
    vec2 fraction = fract(at);
    // The clamps also catch what is not a number.
    ivec2 low = clamp(ivec2(floor(at)), ivec2(-1), size - 1);
    ivec2 a = mix(low, mix(ivec2(0), size - 1, repeats), lessThan(low, ivec2(0)));
    ivec2 b = mix(low + 1, mix(size - 1, ivec2(0), repeats), equal(low + 1, size));

    // Blend them bilinearly. The image starts with a table of where each level does.
    uint start = t.texels + data_word(t.texels, level);
    uvec4 rows = uvec4(ivec4(a.y, a.y, b.y, b.y) * size.x + ivec4(a.x, b.x, a.x, b.x));
    bool srgb = has(t, texture_srgb);
    return mix(
        mix(decode_texel(data_word(start, rows.x), srgb), decode_texel(data_word(start, rows.y), srgb), fraction.x),
        mix(decode_texel(data_word(start, rows.z), srgb), decode_texel(data_word(start, rows.w), srgb), fraction.x),
        fraction.y);
}

// From UVs to texture space. A mirrored axis is folded here, and can then be treated as a clamped one.
vec2 texture_position(TextureData t, vec2 uv) {
    vec2 place = to_texture_space(t, uv, 1);
    return mix(place, 1 - abs(2 * fract(0.5 * place) - 1), per_axis(t, texture_mirrors));
}

// How a texture is to be filtered at one pixel.
struct Lookup {
    vec2 place;
    float lod;  // The mip level, or a place between two.
    bool nearest;
};

// Chooses as a Vulkan sampler without anisotropy does. `derivatives` holds the UV's steps to the next pixel in x and in
// y, and the level of detail follows from the longer of those, in texels.
Lookup lookup_at(TextureData t, vec2 uv, mat2 derivatives) {
    vec2 size = vec2(t.width, t.height);
    vec2 dx = to_texture_space(t, derivatives[0], 0) * size;
    vec2 dy = to_texture_space(t, derivatives[1], 0) * size;
    float lod = 0.5 * log2(max(max(dot(dx, dx), dot(dy, dy)), 1));
    bool nearest = has(t, lod > 0 ? texture_minifies_nearest : texture_magnifies_nearest);
    uint last = has(t, texture_mipmapped) ? findMSB(max(t.width, t.height)) : 0;
    return Lookup(texture_position(t, uv), min(has(t, texture_one_level) ? round(lod) : lod, last), nearest);
}

// Reads one level, or blends two. This is a loop so that a magnified texture does not pay for a second level.
vec4 filter_by_hand(TextureData t, Lookup lookup) {
    uint level = min(uint(lookup.lod), findMSB(max(t.width, t.height)));
    bool blends = lookup.lod - level > 0.002;
    float fraction = blends ? lookup.lod - level : 1.0;
    vec4 finer = vec4(0);
    while (true) {
        vec4 texel = read_level(t, lookup.place, level, lookup.nearest);
        if (!blends) return mix(finer, texel, fraction);
        finer = texel;
        blends = false;
        ++level;
    }
}

#ifdef WITH_SAMPLERS
// See gpu/image_table.hpp.
layout(set = 1, binding = 0) uniform sampler samplers[8];
layout(set = 1, binding = 1) uniform texture2D images[];

vec4 filter_in_hardware(TextureData t, Lookup lookup) {
    uint image = t.flags >> texture_number_shift;
    uint way = (t.flags & (texture_repeats | texture_repeats << 1)) | (lookup.nearest ? 4 : 0);
    return textureLod(nonuniformEXT(sampler2D(images[nonuniformEXT(image)], samplers[nonuniformEXT(way)])),
                      lookup.place, lookup.lod);
}
#endif

// Samples a texture of a material, wherever it is stored.
vec4 sample_texture(TextureData t, vec2 uv, mat2 derivatives) {
    Lookup lookup = lookup_at(t, uv, derivatives);
#ifdef WITH_SAMPLERS
    if (!HAS(with_pool_textures) || has(t, texture_sampled)) return filter_in_hardware(t, lookup);
#endif
    return filter_by_hand(t, lookup);
}

#endif

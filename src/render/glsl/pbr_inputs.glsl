// Loads a part's physically based material (`PbrData`) and its textures, and the UVs and vertex colours that go with
// them. Shading and the rasterisers' alpha test both use it.
#ifndef PBR_INPUTS_GLSL
#define PBR_INPUTS_GLSL

#include "render/glsl/texture.glsl"

vec4 data_vector(uint quad) { return uintBitsToFloat(QUAD(data_slot, quad)); }

PbrData load_pbr(MaterialData m) {
    uvec4 words = QUAD(data_slot, m.pbr + 3);
    return PbrData(data_vector(m.pbr), data_vector(m.pbr + 1), data_vector(m.pbr + 2), SPREAD(words));
}

TextureData load_texture(MaterialData m, uint which) {
    uint at = m.pbr + pbr_quads + which * texture_quads;
    uvec4 words = QUAD(data_slot, at + 2);
    return TextureData(data_vector(at), data_vector(at + 1), SPREAD(words));
}

// The rows of one of a material's input tables that belong to the three vertices of a surface's primitive. Input 0 is
// the first set of UVs, 1 the second, and 2 the colours.
uvec3 input_rows(Surface s, uint i) {
    uint domain = s.material.input_domains >> 8 * i & 255;
    if (!HAS(with_face_inputs) || domain == on_vertices) return s.primitive.vertices;
    return domain == on_corners ? corners_of(s) : uvec3(element_of(s));
}

// A texture's UVs at the primitive's vertices.
mat3x2 input_uvs(Surface s, TextureData t) {
    uint table = has(t, texture_second_uvs) ? s.material.second_uvs : s.material.first_uvs;
    uvec3 rows = input_rows(s, has(t, texture_second_uvs) ? 1 : 0);
    return mat3x2(uv_at(table, rows.x), uv_at(table, rows.y), uv_at(table, rows.z));
}

// The interpolated vertex colour, in linear light. It is white if the part has none.
vec4 input_color(Surface s, vec3 weights) {
    uint table = s.material.colors;
    if (!HAS(with_color_inputs) || table == none) return vec4(1);
    uvec3 rows = input_rows(s, 2);
    return mat3x4(decode_texel(data_word(table, rows.x), true), decode_texel(data_word(table, rows.y), true),
                  decode_texel(data_word(table, rows.z), true)) *
           weights;
}

#endif

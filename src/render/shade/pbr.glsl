// Shades a surface that has a physically based material, as glTF defines it. This file reads its factors and textures
// and maps its normal; lights/lighting.glsl has the reflection model.
#ifndef SHADE_PBR_GLSL
#define SHADE_PBR_GLSL

#include "render/glsl/directions.glsl"
#include "render/glsl/pbr_inputs.glsl"
#include "render/lights/lighting.glsl"
#include "render/shade/params.hpp"

// What a material's textures hold at a surface.
struct Texels {
    vec4 base_color;  // Times the vertex colour.
    vec2 roughness_metallic;
    vec3 normal;
    float occlusion;
    vec3 emissive;
};

// Samples the textures that have a bit in `textures_left`. One loop serves them all, so the shader holds the sampling
// code once, and a pixel pays only for the textures that it has.
Texels read_textures(Surface s, vec3 weights, mat2x3 derivatives, uint textures_left) {
    Texels so_far = Texels(input_color(s, weights), vec2(1), vec3(0.5, 0.5, 1), 1, vec3(1));
    if (!HAS(with_textures) || textures_left == 0) return so_far;
    while (true) {
        uint which = findLSB(textures_left);
        TextureData t = load_texture(s.material, which);
        mat3x2 uvs = input_uvs(s, t);
        vec4 texel = sample_texture(t, uvs * weights, uvs * derivatives);
        Texels next = so_far;
        if (which == base_color_texture) next.base_color *= texel;
        if (which == metallic_roughness_texture) next.roughness_metallic = texel.gb;
        if (which == normal_texture) next.normal = texel.rgb;
        if (which == occlusion_texture) next.occlusion = texel.r;
        if (which == emissive_texture) next.emissive = texel.rgb;
        if ((textures_left & textures_left - 1) == 0) return next;
        so_far = next;
        textures_left &= textures_left - 1;
    }
}

// For a mesh without tangents: the direction in which the normal texture's x grows, and in w the sign of the bitangent,
// for the side that is seen.
vec4 tangent_from_uvs(Surface s, vec3 normal) {
    TextureData t = load_texture(s.material, normal_texture);
    mat3x2 uvs = input_uvs(s, t);
    vec2 u = to_texture_space(t, uvs[1] - uvs[0], 0);
    vec2 v = to_texture_space(t, uvs[2] - uvs[0], 0);
    vec3 b = s.primitive.b.xyz - s.primitive.a.xyz;
    vec3 c = s.primitive.c.xyz - s.primitive.a.xyz;
    float determinant_uv = u.x * v.y - u.y * v.x;
    return vec4((b * v.y - c * u.y) * sign(determinant_uv),
                -sign(determinant_uv) * sign(dot(cross(safe_normalize(b), safe_normalize(c)), normal)));
}

// The same from the mesh's own tangents.
vec4 tangent_from_vertices(Surface s, vec3 weights) {
    uvec3 v = s.primitive.vertices;
    uint table = s.material.tangents;
    uvec3 words = uvec3(data_word(table, v.x), data_word(table, v.y), data_word(table, v.z));
    vec3 local = mat3(unpack_direction(words.x), unpack_direction(words.y), unpack_direction(words.z)) * weights;
    bool flipped = ((words.x & tangent_flip_bit) != 0 != flagged(s.draw, draw_mirrored)) != s.back;
    return vec4(local * mat3(s.draw.view_x.xyz, s.draw.view_y.xyz, s.draw.view_z.xyz), flipped ? -1 : 1);
}

// Bends a normal by a texel of a normal texture. A back face shows the same relief from behind.
vec3 mapped_normal(Surface s, vec3 normal, vec4 tangent, vec3 texel, float scale) {
    if (tangent.xyz == vec3(0)) return normal;
    vec3 along = safe_normalize(tangent.xyz);
    vec3 right = safe_normalize(along - normal * dot(along, normal));
    vec3 bump = 2 * texel - 1;
    bump.xy *= s.back ? -scale : scale;
    return safe_normalize(mat3(right, cross(normal, right) * tangent.w, normal) * bump);
}

struct Shaded {
    vec4 color;  // Linear, with straight alpha.
    bool tone_maps;
};

// `paint` is the premultiplied linear colour of what is drawn over the material, such as a wireframe, and `uncovered`
// is the fraction that it leaves bare.
Shaded shade_pbr(Surface s, vec3 weights, mat2x3 derivatives, vec3 normal, vec3 paint, float uncovered) {
    // A GPU runs fewer pixels at once the more values each keeps in registers, and reading textures takes many. So what
    // needs the vertices comes before that, and the factors are loaded after it.
    uint textures = load_pbr(s.material).textures;
    vec4 tangent = vec4(0);
    if (HAS(with_normal_textures) && (textures & 1u << normal_texture) != 0 && is_triangle(s)) {
        tangent = s.material.tangents != none ? tangent_from_vertices(s, weights) : tangent_from_uvs(s, normal);
    }
    Texels texels = read_textures(s, weights, derivatives, textures);
    PbrData pbr = load_pbr(s.material);

    // Find the base colour, which is all that an unlit material shows.
    vec4 base = pbr.base_color * texels.base_color;
    base = vec4(base.rgb * uncovered + paint, pbr.blends != 0 ? base.a : 1.0);
    if (pbr.unlit != 0) return Shaded(base, false);
    if (HAS(with_normal_textures)) normal = mapped_normal(s, normal, tangent, texels.normal, pbr.factors.z);

    // Sum the light that it emits, and what it reflects of the environment and of the lights.
    vec2 roughness_metallic = pbr.factors.xy * texels.roughness_metallic;
    ShadingPoint point = make_shading_point(s.position, normal, -normalize(ray_direction(to_image_plane(s.pixel))),
                                            base.rgb, roughness_metallic.x, roughness_metallic.y);
    vec3 light = pbr.emissive.rgb * texels.emissive * uncovered;
    light += environment_light(point) * mix(1, texels.occlusion, pbr.factors.w);
    if (HAS_OPTION(shade_punctual_lights)) light += punctual_light(point, ivec2(s.pixel));
    return Shaded(vec4(min(light, 1e20), base.a), true);
}

#endif

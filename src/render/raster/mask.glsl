// The alpha test of a masked material, which cuts holes in its triangles. `pick::in_hole` finds the same holes on the
// CPU.
#ifndef RASTER_MASK_GLSL
#define RASTER_MASK_GLSL

#include "render/glsl/pbr_inputs.glsl"

// Whether a sample that is about to be drawn falls in a hole. It reads the finest mip level, so that a hole is in the
// same place at any distance.
bool in_hole(ivec2 pixel, uvec2 candidate) {
    Surface s = surface_at(pixel, candidate);
    if (s.material.pbr == none) return false;
    PbrData pbr = load_pbr(s.material);
    vec3 weights = surface_weights(s);
    float alpha = pbr.base_color.a * input_color(s, weights).a;
    if ((pbr.textures & 1u << base_color_texture) != 0) {
        TextureData t = load_texture(s.material, base_color_texture);
        alpha *= read_level(t, texture_position(t, input_uvs(s, t) * weights), 0, has(t, texture_magnifies_nearest)).a;
    }
    // The cutoff is packed in `emissive.w`. An alpha that equals it must survive rounding.
    return alpha < pbr.emissive.w * 0.999999;
}

#endif

// Colours each pixel that is not background, once. VARIANT is one of the `shade_to_` constants.
#version 460
#include "render/glsl/canvas.glsl"
#include "render/glsl/color.glsl"
#include "render/glsl/compute.glsl"
#include "render/shade/coloring.glsl"
#include "render/shade/matcap.glsl"
#include "render/shade/pbr.glsl"

vec3 vertex_normal(Surface s, uint vertex) { return unpack_direction(data_word(s.material.normals, vertex)); }

vec3 shading_normal(Surface s, vec3 weights) {
    if (!HAS(with_smooth) || s.material.normals == none) return s.normal;
    uvec3 v = s.primitive.vertices;
    vec3 local = mat3(vertex_normal(s, v.x), vertex_normal(s, v.y), vertex_normal(s, v.z)) * weights;
    // The rows of the cofactor matrix, scaled to stay in range.
    vec3 sizes = abs(s.draw.view_x.xyz) + abs(s.draw.view_y.xyz) + abs(s.draw.view_z.xyz);
    mat3 rows = mat3(s.draw.view_x.xyz, s.draw.view_y.xyz, s.draw.view_z.xyz) / max(dot(sizes, vec3(1)), 1e-30);
    vec3 normal = unit(local * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])));
    // A material follows glTF: only a back face reverses its normals, which may point into a fold. Other meshes are
    // often wound any way, so theirs turn to the side that is seen. A mirror has reversed the cofactors.
    bool by_side = HAS(with_materials) && s.material.coloring == by_material;
    bool reversed = by_side ? s.back != flagged(s.draw, draw_mirrored) : dot(normal, s.normal) < 0;
    return reversed ? -normal : normal;
}

vec3 tone_mapped(vec3 light) {
    vec3 c = light * look.exposure;
    float peak = max(max(c.r, c.g), max(c.b, 1));
    if (look.tone_map == tone_soft) c = mix(vec3(1), c / peak, inversesqrt(peak));
    // A Hill curve that leaves middle grey where it is.
    vec3 raised = pow(max(c, 1e-9), vec3(1.4));
    return look.tone_map == tone_filmic ? raised / (raised + 0.413) : c;
}

// Linear, with straight alpha.
vec4 color_of(Surface s) {
    vec3 weights = own_weights(s);
    vec3 normal = shading_normal(s, weights);
    float bare;
    vec4 albedo = surface_color(s, weights, bare);
    albedo.rgb = to_linear(albedo.rgb);

    uint coloring = s.material.coloring;
    Shaded shaded = Shaded(vec4(matcap_light(s.material, albedo.rgb, normal), albedo.a),
                           coloring != by_scalar && coloring != by_category);
    if (HAS(with_materials) && coloring == by_material) shaded = shade_material(s, weights, normal, albedo.rgb, bare);
    vec3 light = HAS(with_tone_map) && shaded.tone_maps ? tone_mapped(shaded.color.rgb) : shaded.color.rgb;
    return vec4(min(light, 1), HAS(with_opacity) ? shaded.color.a * opacity_of(s, weights) : 1.0);
}

// `pass.own.x` says whether layers lie over it, and whether the passes that follow need the surface too.
void put_opaque(ivec2 pixel, Surface s, vec4 color) {
    if (HAS(with_opacity) && (pass.own.x & shade_under_layers) != 0) color.a *= 1 - read_share(cover_plane, pixel);
    add_color(color_plane, pixel, vec4(color.rgb, 1) * color.a);
    float radius = max(s.primitive.a.w, s.primitive.b.w) / pixel_size(s.position.z);
    float thinness = is_triangle(s) ? 0.0 : 1 - smoothstep(2.5, 8.0, radius);
    uvec2 surface = uvec2(pack_surface(s.normal, thinness), floatBitsToUint(s.position.z));
    if ((pass.own.x & shade_keeps_surface) != 0) write_plane(surface_plane, pixel, surface);
}

// The input has the sum of all layers' `optical_depth`, in which this layer's has stood for its true alpha.
void put_only_layer(ivec2 pixel, Surface s, vec4 color) {
    uint index = window_index(pixel);
    float behind = float(WORD(input_slot, index) - s.draw.optical_depth) / optical_depth_steps;
    float alpha = 1 - (1 - color.a) * exp2(-behind);
    add_color(layer_plane, pixel, vec4(color.rgb, 1) * alpha);
    write_share(cover_plane, pixel, alpha);
}

// Puts a pixel's nearest layer, and the `pass.own.x` deeper ones in the input, under those before them. It leaves in
// the visibility buffer what the next pass must look behind: nothing if no more can show.
void shade_layers(ivec2 pixel, uvec2 found) {
    uint index = window_index(pixel);
    float before = read_share(cover_plane, pixel);
    vec4 sum = vec4(0);
    for (uint i = 0;; ++i) {
        vec4 color = color_of(surface_at(pixel, found));
        vec4 grown = sum + vec4(color.rgb, 1) * (color.a * (1 - before - sum.a));
        bool clear = before + grown.a <= 0.9995;
        uint at = index * pass.own.x + i;
        uvec2 next = clear && i < pass.own.x ? PAIR(input_slot, at) : uvec2(0);
        if (next.y == 0) {
            add_color(layer_plane, pixel, grown);
            write_share(cover_plane, pixel, before + grown.a);
            bool more = clear && i == pass.own.x;
            Pairs(slots[visibility_slot]).at[index] = more ? found : uvec2(0);
            // Every invocation that writes this word writes the same.
            if (more) Words(slots[output_slot]).at[0] = 1;
            break;
        }
        sum = grown;
        found = next;
    }
}

void shade(ivec2 pixel, uvec2 found) {
    if (VARIANT == shade_to_layer) {
        shade_layers(pixel, found);
        return;
    }
    Surface s = surface_at(pixel, found);
    vec4 color = color_of(s);
    if (VARIANT == shade_to_image) {
        Words(slots[output_slot]).at[window_index(pixel)] = packUnorm4x8(vec4(to_srgb(color.rgb), 1));
    }
    if (VARIANT == shade_to_canvas) put_opaque(pixel, s, color);
    if (VARIANT == shade_to_only_layer) put_only_layer(pixel, s, color);
}

void main() { FOR_EACH_SAMPLE(run, found, shade(run.pixel, found)); }

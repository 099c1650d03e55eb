// Colours each pixel that is not background, once. VARIANT is one of the `shade_to_` constants.
#version 460
#include "render/canvas.glsl"
#include "render/color.glsl"
#include "render/compute.glsl"
#include "render/shade/coloring.glsl"
#include "render/shade/matcap.glsl"

vec3 vertex_normal(Surface s, uint vertex) { return unpack_direction(data_word(s.material.normals, vertex)); }

vec3 shading_normal(Surface s, vec3 weights) {
    if (!HAS(with_smooth) || s.material.normals == none) return s.normal;
    uvec3 v = s.primitive.vertices;
    vec3 local = mat3(vertex_normal(s, v.x), vertex_normal(s, v.y), vertex_normal(s, v.z)) * weights;
    // The rows of the cofactor matrix, scaled to stay in range.
    vec3 sizes = abs(s.draw.view_x.xyz) + abs(s.draw.view_y.xyz) + abs(s.draw.view_z.xyz);
    mat3 rows = mat3(s.draw.view_x.xyz, s.draw.view_y.xyz, s.draw.view_z.xyz) / max(dot(sizes, vec3(1)), 1e-30);
    vec3 normal = unit(local * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])));
    return dot(normal, s.normal) < 0 ? -normal : normal;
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
    vec4 albedo = surface_color(s, weights);
    vec3 light = matcap_light(s.material, to_linear(albedo.rgb), shading_normal(s, weights));
    if (HAS(with_tone_map) && s.material.coloring != by_scalar && s.material.coloring != by_category) {
        light = tone_mapped(light);
    }
    return vec4(min(light, 1), HAS(with_opacity) ? albedo.a * opacity_of(s, weights) : 1.0);
}

// `pass.own.x` says whether the passes that follow need the surface too.
void put_opaque(ivec2 pixel, Surface s, vec4 color) {
    write_color(color_plane, pixel, vec4(color.rgb, 1) * color.a);
    bool thin = !is_triangle(s) && max(s.primitive.a.w, s.primitive.b.w) < 3 * pixel_size(s.position.z);
    uvec2 surface = uvec2(pack_direction(s.normal) | (thin ? thin_bit : 0), floatBitsToUint(s.position.z));
    if (pass.own.x != 0) write_plane(surface_plane, pixel, surface);
}

// Puts a layer under those before it. A pixel that now hides all else leaves the layer, so no later one has it.
void put_layer(ivec2 pixel, vec4 color) {
    vec4 sum = over(read_color(layer_plane, pixel), vec4(color.rgb, 1) * color.a);
    write_color(layer_plane, pixel, sum);
    if (sum.a > 0.9995) Pairs(slots[visibility_slot]).at[window_index(pixel)] = uvec2(0);
    // Every invocation that writes this word writes the same.
    if (sum.a <= 0.9995) Words(slots[output_slot]).at[0] = 1;
}

// The input has the sum of all layers' `optical_depth`, in which this layer's has stood for its true alpha.
void put_only_layer(ivec2 pixel, Surface s, vec4 color) {
    uint index = window_index(pixel);
    float behind = float(WORD(input_slot, index) - s.draw.optical_depth) / optical_depth_steps;
    write_color(layer_plane, pixel, vec4(color.rgb, 1) * (1 - (1 - color.a) * exp2(-behind)));
}

void shade(ivec2 pixel, uvec2 found) {
    Surface s = surface_at(pixel, found);
    vec4 color = color_of(s);
    if (VARIANT == shade_to_image) {
        Words(slots[output_slot]).at[window_index(pixel)] = packUnorm4x8(vec4(to_srgb(color.rgb), 1));
    }
    if (VARIANT == shade_to_canvas) put_opaque(pixel, s, color);
    if (VARIANT == shade_to_layer) put_layer(pixel, color);
    if (VARIANT == shade_to_only_layer) put_only_layer(pixel, s, color);
}

void main() { FOR_EACH_SAMPLE(run, found, shade(run.pixel, found)); }

// Colours each pixel of the visibility buffer that is not background. It rebuilds the surface there, finds its own
// colour (coloring.glsl), lights it with a matcap (matcap.glsl) or as a material (pbr.glsl), and tone-maps it.
//
// VARIANT is one of the `shade_to_` constants. Each but `shade_to_image` needs the canvas in the extra slot; the `put_`
// functions and `shade_layers` say what else they use.
#version 460
#extension GL_GOOGLE_include_directive : require
#ifdef WITH_SAMPLERS
#extension GL_EXT_nonuniform_qualifier : require
#endif
#include "render/shade/params.hpp"
#define PARAMS ShadeParams

#include "render/glsl/canvas.glsl"
#include "render/glsl/color.glsl"
#include "render/glsl/compute.glsl"
#include "render/shade/coloring.glsl"
#include "render/shade/matcap.glsl"
#include "render/shade/pbr.glsl"

vec3 vertex_normal(Surface s, uint vertex) { return unpack_direction(data_word(s.material.normals, vertex)); }

// The normal that lighting uses: interpolated from the vertices' if the part is smooth, and otherwise the geometric
// one.
vec3 shading_normal(Surface s, vec3 weights) {
    if (!HAS(with_smooth) || s.material.normals == none) return s.normal;
    uvec3 v = s.primitive.vertices;
    vec3 local = mat3(vertex_normal(s, v.x), vertex_normal(s, v.y), vertex_normal(s, v.z)) * weights;
    // Take it to view space by the cofactor matrix of the draw's transform, which is first scaled to stay in range.
    vec3 sizes = abs(s.draw.view_x.xyz) + abs(s.draw.view_y.xyz) + abs(s.draw.view_z.xyz);
    mat3 rows = mat3(s.draw.view_x.xyz, s.draw.view_y.xyz, s.draw.view_z.xyz) / max(dot(sizes, vec3(1)), 1e-30);
    vec3 normal =
        safe_normalize(local * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])));

    // Choose its sign. A material follows glTF: only a back face reverses its normals, which may point into a fold.
    // Other meshes are often wound any way, so theirs turn to the side that is seen. A mirror has reversed the
    // cofactors.
    bool by_side = HAS(with_pbr) && s.material.coloring == by_pbr;
    bool reversed = by_side ? s.back != flagged(s.draw, draw_mirrored) : dot(normal, s.normal) < 0;
    return reversed ? -normal : normal;
}

vec3 tone_mapped(vec3 light) {
    vec3 c = light * look.exposure;
    // The soft map leaves colours up to white as they are, and fades brighter ones toward white.
    float peak = max(max(c.r, c.g), max(c.b, 1));
    if (look.tone_map == tone_soft) c = mix(vec3(1), c / peak, inversesqrt(peak));

    // The filmic map is the Naka-Rushton curve x^n / (x^n + s), which leaves middle grey where it is.
    vec3 raised = pow(max(c, 1e-9), vec3(1.4));
    return look.tone_map == tone_filmic ? raised / (raised + 0.413) : c;
}

// The finished colour of a surface: linear, with straight alpha.
vec4 color_of(Surface s) {
    // Find its own colour. What needs the primitive's vertices comes first, which frees their registers on a GPU.
    vec3 weights = surface_weights(s);
    mat2x3 derivatives = weight_derivatives(s);
    vec3 normal = shading_normal(s, weights);
    float uncovered;
    vec4 albedo = surface_color(s, weights, uncovered);
    albedo.rgb = to_linear(albedo.rgb);
    float opacity = HAS(with_opacity) ? opacity_of(s, weights) : 1.0;

    // Light it. Colours that stand for values are not tone-mapped, so that they still match their legend.
    uint coloring = s.material.coloring;
    Shaded shaded;
    if (HAS(with_pbr) && coloring == by_pbr) {
        shaded = shade_pbr(s, weights, derivatives, normal, albedo.rgb, uncovered);
    } else {
        shaded = Shaded(vec4(matcap_light(s.material, albedo.rgb, normal), albedo.a),
                        coloring != by_scalar && coloring != by_category);
    }
    vec3 light = HAS_OPTION(shade_tone_maps) && shaded.tone_maps ? tone_mapped(shaded.color.rgb) : shaded.color.rgb;
    return vec4(min(light, 1), HAS(with_opacity) ? shaded.color.a * opacity : 1.0);
}

// Adds this subframe's part to the mean in a colour target. Of n subframes, the k-th from the end adds
// floor((colour + k) / n). So n equal colours add up to exactly that colour (Hermite's identity).
float subframe_weight = 1.0 / float(params.subframe_count);
void add_color(uint target, ivec2 pixel, vec4 color) {
    vec4 part = (floor(clamp(color, 0, 1) * 65535 + 0.5) + (params.subframes_after + 0.5)) * subframe_weight;
    write_channels(target, pixel, min(read_channels(target, pixel) + ivec4(part), 65535));
}

// Keeps a surface's normal and z for ambient occlusion. A sphere or a segment is thin if its radius is only a few
// pixels.
void put_gbuffer(ivec2 pixel, Surface s) {
    float radius = max(s.primitive.a.w, s.primitive.b.w) / pixel_size(s.position.z);
    float thinness = is_triangle(s) ? 0.0 : 1 - smoothstep(2.5, 8.0, radius);
    write_target(gbuffer_target, pixel, uvec2(pack_surface(s.normal, thinness), floatBitsToUint(s.position.z)));
}

// Adds an opaque surface to the colour target, as far as the transparent ones in front let it through.
void put_opaque(ivec2 pixel, vec4 color) {
    if (HAS(with_opacity) && (params.flags & shade_under_layers) != 0)
        color.a *= 1 - read_float(coverage_target, pixel);
    add_color(color_target, pixel, vec4(color.rgb, 1) * color.a);
}

// Adds the nearest transparent surface to the transparent target, with the alpha of all of them. The input slot has the
// sum of their optical depths. This one's is taken out again, as its true alpha is known here.
void put_nearest_layer(ivec2 pixel, Surface s, vec4 color) {
    uint index = window_index(pixel);
    float behind = float(WORD(input_slot, index) - s.draw.optical_depth) / optical_depth_steps;
    float alpha = 1 - (1 - color.a) * exp2(-behind);
    add_color(transparent_target, pixel, vec4(color.rgb, 1) * alpha);
    write_float(coverage_target, pixel, alpha);
}

// Blends a pixel's layers front to back under those of earlier rounds of peeling: first the sample in the visibility
// buffer, then those in the k-buffer in the input slot.
void shade_layers(ivec2 pixel, uvec2 found) {
    uint index = window_index(pixel);
    float covered_before = read_float(coverage_target, pixel);
    vec4 sum = vec4(0);
    for (uint i = 0;; ++i) {
        // Blend this layer under the ones before.
        vec4 color = color_of(surface_at(pixel, found));
        vec4 grown = sum + vec4(color.rgb, 1) * (color.a * (1 - covered_before - sum.a));

        // Fetch the next, unless nothing behind could still be seen.
        bool see_through = covered_before + grown.a <= 0.9995;
        uint at = index * params.extra_layers + i;
        uvec2 next = see_through && i < params.extra_layers ? PAIR(input_slot, at) : uvec2(0);
        if (next.y == 0) {
            // That was this round's last. Add the sum to the canvas.
            add_color(transparent_target, pixel, grown);
            write_float(coverage_target, pixel, covered_before + grown.a);

            // If the k-buffer was full, more layers may follow. Leave the sample that the next round must look behind,
            // and ask for that round in the output slot, to which every invocation writes the same.
            bool more = see_through && i == params.extra_layers;
            Pairs(slots[visibility_slot]).at[index] = more ? found : uvec2(0);
            if (more) Words(slots[output_slot]).at[0] = 1;
            break;
        }
        sum = grown;
        found = next;
    }
}

void shade(ivec2 pixel, uvec2 found) {
    if (VARIANT == shade_peeled) {
        shade_layers(pixel, found);
        return;
    }
    Surface s = surface_at(pixel, found);
    if (VARIANT == shade_to_canvas && (params.flags & shade_writes_gbuffer) != 0) put_gbuffer(pixel, s);
    vec4 color = color_of(s);
    if (VARIANT == shade_to_image) {
        Words(slots[output_slot]).at[window_index(pixel)] = packUnorm4x8(vec4(to_srgb(color.rgb), 1));
    }
    if (VARIANT == shade_to_canvas) put_opaque(pixel, color);
    if (VARIANT == shade_nearest_layer) put_nearest_layer(pixel, s, color);
}

void main() { FOR_EACH_COVERED_PIXEL(run, found, shade(run.pixel, found)); }

// Colours each pixel that is not background, once.
#version 460
#include "render/color.glsl"
#include "render/common.glsl"
#include "render/compute.glsl"
#include "render/primitives.glsl"
#include "render/shade/coloring.glsl"
#include "render/surface.glsl"

vec3 vertex_normal(Surface s, uint vertex) {
    int word = int(data_word(s.material.normals, vertex));
    return vec3(ivec3(word << 22, word << 12, word << 2) >> 22);
}

vec3 shading_normal(Surface s, vec3 weights) {
    if (!HAS(with_smooth) || s.material.normals == none) return s.normal;
    uvec3 v = s.primitive.vertices;
    vec3 local = mat3(vertex_normal(s, v.x), vertex_normal(s, v.y), vertex_normal(s, v.z)) * weights;
    // The rows of the cofactor matrix, scaled to stay in range.
    float scale = 1 / max(length(abs(s.draw.view_x.xyz) + abs(s.draw.view_y.xyz) + abs(s.draw.view_z.xyz)), 1e-30);
    mat3 rows = mat3(s.draw.view_x.xyz, s.draw.view_y.xyz, s.draw.view_z.xyz) * scale;
    vec3 normal = unit(local * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])));
    return dot(normal, s.normal) < 0 ? -normal : normal;
}

// Clay under a warm key light from the upper left, a cool fill from the right, and the sky.
vec3 clay(vec3 albedo, vec3 normal) {
    const vec3 key = normalize(vec3(-0.45, -0.6, -0.66));
    const vec3 fill = normalize(vec3(0.8, 0.15, -0.55));
    const vec3 mirror = normalize(key + vec3(0, 0, -1));
    float lit = max(dot(normal, key) + 0.15, 0) / 1.15;
    vec3 diffuse = vec3(0.86, 0.83, 0.78) * lit * (0.45 + 0.55 * lit) +
                   vec3(0.17, 0.19, 0.23) * max(dot(normal, fill), 0) + (0.125 - 0.055 * normal.y);
    float gloss = max(dot(normal, mirror), 0);
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;
    gloss *= gloss;
    float rim = 1 - abs(normal.z);
    return albedo * diffuse + (0.025 * gloss + 0.06 * gloss * gloss * gloss + 0.05 * rim * rim * rim);
}

void shade(ivec2 pixel, uvec2 found) {
    Surface s = surface_at(pixel, found);
    vec3 weights = own_weights(s);
    vec3 color = clay(to_linear(surface_color(s, weights).rgb), shading_normal(s, weights));
    Words(slots[output_slot]).at[window_index(pixel)] = packUnorm4x8(vec4(to_srgb(color), 1));
}

void main() { FOR_EACH_SAMPLE(run, found, shade(run.pixel, found)); }

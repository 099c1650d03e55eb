// The light that a surface reflects to the eye, from punctual lights and from the environment, by the
// metallic-roughness model in appendix B of glTF 2.0.
#ifndef LIGHTS_LIGHTING_GLSL
#define LIGHTS_LIGHTING_GLSL

#include "render/lights/lists.glsl"

// A point of a surface, in view space.
struct ShadingPoint {
    vec3 position;
    vec3 normal;
    vec3 to_eye;
    float n_dot_v;  // The cosine between those two.
    vec3 diffuse;
    vec3 specular;  // Its reflectance at normal incidence, F0.
    float roughness;
};

ShadingPoint make_shading_point(vec3 position, vec3 normal, vec3 to_eye, vec3 base, float roughness, float metallic) {
    return ShadingPoint(position, normal, to_eye, clamp(dot(normal, to_eye), 1e-3, 1), base * (1 - metallic),
                        mix(vec3(0.04), base, metallic), roughness);
}

// Punctual lights: point, spot and directional ones.

// The BRDF times the cosine at the light: GGX, height-correlated Smith and Schlick over a Lambertian base.
vec3 reflected(ShadingPoint p, vec3 to_light) {
    vec3 between = to_light + p.to_eye;
    vec3 half_vector = between * inversesqrt(max(dot(between, between), 1e-12));
    float n_dot_l = max(dot(p.normal, to_light), 0);
    float n_dot_h = clamp(dot(p.normal, half_vector), 0, 1);
    // A perfect mirror would show a light without size at no pixel.
    float alpha = max(p.roughness * p.roughness, 0.004);
    float a2 = alpha * alpha;
    float ggx_denominator = (1 - n_dot_h * n_dot_h) + n_dot_h * n_dot_h * a2;
    float smith_denominator =
        n_dot_l * sqrt(mix(p.n_dot_v * p.n_dot_v, 1, a2)) + p.n_dot_v * sqrt(mix(n_dot_l * n_dot_l, 1, a2));
    float specular_lobe = 0.5 * a2 / (ggx_denominator * ggx_denominator * smith_denominator);

    // Mix the diffuse and the specular lobe by the Fresnel term.
    float grazing = 1 - clamp(dot(p.to_eye, half_vector), 0, 1);
    float fresnel = grazing * grazing * grazing * grazing * grazing;
    return (p.diffuse * (0.96 * (1 - fresnel)) + mix(p.specular, vec3(1), fresnel) * specular_lobe) *
           (n_dot_l / 3.14159265);
}

// What one light adds. It falls off with the square of the distance and is exactly 0 out of range, so that culling
// changes no pixel.
vec3 light_from(ShadingPoint p, LightData light) {
    vec3 offset = light.position.xyz - p.position * light.position.w;
    float squared = max(dot(offset, offset), 1e-20);
    float inverse = inversesqrt(squared);
    vec3 to_light = offset * inverse;
    float range_ratio = min(squared * light.color.w, 1);
    float cone = clamp(dot(light.cone.xyz, to_light) + light.cone.w, 0, 1);
    return reflected(p, to_light) * light.color.rgb *
           ((1 - range_ratio * range_ratio) * cone * cone * inverse * inverse);
}

// The sum over the lights in the list of a pixel's tile.
vec3 punctual_light(ShadingPoint p, ivec2 pixel) {
    LightList list = every_light();
    if (lighting().tiles != none) list = open_list(tile_list(uvec2(pixel - pass.window.xy) / light_tile_size));
    if (list.size == 0) return vec3(0);
    vec3 so_far = vec3(0);
    uint i = 0;
    while (true) {
        vec3 sum = so_far + light_from(p, load_light(light_in(list, i)));
        if (i + 1 >= list.size) return sum;
        so_far = sum;
        ++i;
    }
}

// The environment. `pack_environment` says how it is stored.

// Where a direction of view space lies in an octahedral map.
vec2 to_octahedron(vec3 view) {
    vec3 d = view * mat3(lighting().sky_x.xyz, lighting().sky_y.xyz, lighting().sky_z.xyz);
    vec2 flat_place = d.xz / max(abs(d.x) + abs(d.y) + abs(d.z), 1e-20);
    vec2 folded = (1 - abs(flat_place.yx)) * mix(vec2(1), vec2(-1), lessThan(flat_place, vec2(0)));
    return 0.5 + 0.5 * (d.y < 0 ? folded : flat_place);
}

// A bilinear lookup in one level.
vec3 read_environment(uint level, vec2 place) {
    int side = int(environment_side(level));
    vec2 at = place * side + 0.5;
    ivec2 cell = clamp(ivec2(at), 0, side);
    uvec4 words = QUAD(data_slot, lighting().environment + environment_start(level) + cell.y * (side + 1) + cell.x);
    vec2 fraction = at - cell;
    vec4 weights = vec4(1 - fraction.x, fraction.x, 1 - fraction.x, fraction.x) *
                   vec4(1 - fraction.y, 1 - fraction.y, fraction.y, fraction.y);
    // Fold each texel's shared exponent into its weight.
    weights *= uintBitsToFloat((words >> 27) + 127 - 24 << 23);
    ivec4 bits = ivec4(words);
    return vec3(dot(vec4(bits & 511), weights), dot(vec4(bits >> 9 & 511), weights),
                dot(vec4(bits >> 18 & 511), weights));
}

// The split sum with Karis's fit of its BRDF term (Physically Based Shading on Mobile, 2014), and the light of further
// bounces after Fdez-Aguera (JCGT 8(1), 2019), so that no energy is lost at any roughness.
vec3 environment_light(ShadingPoint p) {
    // The fraction of the light that one specular bounce reflects, and the fraction that further bounces add.
    vec4 fit = p.roughness * vec4(-1, -0.0275, -0.572, 0.022) + vec4(1, 0.0425, 1.04, -0.04);
    vec2 terms = vec2(-1.04, 1.04) * (min(fit.x * fit.x, exp2(-9.28 * p.n_dot_v)) * fit.x + fit.y) + fit.zw;
    vec3 single_scatter = p.specular * terms.x + max(terms.y, 0);
    float lost = 1 - terms.x - max(terms.y, 0);
    vec3 mean_fresnel = mix(p.specular, vec3(1), 1.0 / 21);
    vec3 multiple_scatter = lost * single_scatter * mean_fresnel / (1 - lost * mean_fresnel);

    // Look up the radiance around the mirror direction, from which a rough surface's lobe leans toward the normal, and
    // the irradiance around the normal.
    float alpha = p.roughness * p.roughness;
    vec2 mirrored = to_octahedron(mix(reflect(-p.to_eye, p.normal), p.normal, alpha * alpha));
    float lod = p.roughness * (environment_levels - 1);
    uint level = min(uint(lod), environment_levels - 2);
    vec3 radiance = mix(read_environment(level, mirrored), read_environment(level + 1, mirrored), lod - level);
    vec3 irradiance = read_environment(environment_levels - 1, to_octahedron(p.normal));
    return (single_scatter * radiance +
            (multiple_scatter + p.diffuse * (1 - single_scatter - multiple_scatter)) * irradiance) *
           lighting().sky_x.w;
}

#endif

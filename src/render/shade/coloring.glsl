// A surface's own colour before lighting, in sRGB: its part's colour, or that of the quantity that shows on it, under
// its wireframe and the tint of back faces.
#ifndef SHADE_COLORING_GLSL
#define SHADE_COLORING_GLSL

#include "render/glsl/boundary.glsl"
#include "render/glsl/texture.glsl"

// The rows of a quantity's table that hold its values at the primitive's three vertices. `domain` is an `on_` constant.
uvec3 rows_on(Surface s, uint domain, Boundary boundary) {
    uvec3 rows = s.primitive.vertices;
    if (domain == on_elements) rows = uvec3(element_of(s));
    if (HAS(with_triangles) && domain == on_corners) rows = corners_of(s);
    if (HAS(with_edges) && domain == on_halfedges) rows = uvec3(boundary.halfedge);
    if (HAS(with_edges) && domain == on_edges) rows = uvec3(data_word(s.material.edges, boundary.halfedge));
    return rows;
}

// NaN is stored as `none`, so that no shader has to compute with NaN.
bool is_missing(uint bits) { return bits == none; }

vec4 colormap_entry(MaterialData m, uint i) { return unpackUnorm4x8(data_word(m.colormap, i)); }

// Maps a value from the shown range to the colour map, and blends the two entries around it.
vec4 through_colormap(MaterialData m, float value) {
    float place = clamp((value - m.scale.x) * m.scale.y, 0, 1) * (m.colormap_size - 1);
    uint below = min(uint(place), m.colormap_size - 2);
    return mix(colormap_entry(m, below), colormap_entry(m, below + 1), place - below);
}

// How much of a pixel is covered by lines `width` pixels wide, one at each whole value of `phase`. `gradient` is how
// that changes from pixel to pixel. The lines fade where they crowd.
float line_coverage(float phase, vec2 gradient, float width) {
    float per_pixel = length(gradient);
    float pixels = abs(phase - round(phase)) / max(per_pixel, 1e-20);
    return per_pixel < 1e-9 ? 0.0 : clamp(0.5 * width + 0.5 - pixels, 0, 1) * (1 - smoothstep(0.2, 0.5, per_pixel));
}

// The colour for up to four stored scalars or categories, `words`, with their weights. `change` holds the derivatives
// of the first three weights, for isolines.
vec4 scalar_color(MaterialData m, uvec4 words, vec4 weights, mat2x3 change) {
    if (m.coloring == by_category) {
        // Categories cannot be blended, so take the one with the greatest weight.
        float most = max(max(weights.x, weights.y), max(weights.z, weights.w));
        uint word = weights.x == most ? words.x : weights.y == most ? words.y : weights.z == most ? words.z : words.w;
        return is_missing(word) ? unpackUnorm4x8(m.nan_color) : colormap_entry(m, word);
    }

    // Interpolate the value and not its colour, and darken it on isolines.
    bvec4 missing = equal(words, uvec4(none));
    if (dot(vec4(missing), weights) > 0) return unpackUnorm4x8(m.nan_color);
    vec4 values = mix(uintBitsToFloat(words), vec4(0), missing);
    float value = dot(values, weights);
    vec4 color = through_colormap(m, value);
    float isoline = line_coverage(value * m.scale.z + m.scale.w, (values.xyz - values.x) * change * m.scale.z, 1.3);
    return vec4(color.rgb * (1 - 0.65 * isoline), color.a);
}

vec4 blend_colors(uvec4 words, vec4 weights) {
    return mat4(unpackUnorm4x8(words.x), unpackUnorm4x8(words.y), unpackUnorm4x8(words.z), unpackUnorm4x8(words.w)) *
           weights;
}

// The grid or the checkerboard that shows UVs.
vec4 pattern_color(MaterialData m, vec2 uv, mat2 change) {
    vec4 color = unpackUnorm4x8(m.color);
    vec4 pale = vec4(mix(color.rgb, vec3(1), 0.75), color.a);
    vec2 cell = uv * m.scale.z;
    mat2 gradients = transpose(change) * m.scale.z;
    if (m.coloring == by_grid) {
        return mix(pale, color,
                   max(line_coverage(cell.x, gradients[0], 1.8), line_coverage(cell.y, gradients[1], 1.8)));
    }
    // A square wave in each direction, averaged over the pixel.
    vec2 width = max(vec2(length(gradients[0]), length(gradients[1])), 1e-3);
    vec2 wave =
        2 * (abs(fract(0.5 * (cell - 0.5 * width)) - 0.5) - abs(fract(0.5 * (cell + 0.5 * width)) - 0.5)) / width;
    return mix(color, pale, 0.5 - 0.5 * wave.x * wave.y);
}

// The four texels around a UV position, which repeats, and their bilinear weights.
void texels_around(MaterialData m, vec2 uv, out uvec4 rows, out vec4 weights) {
    vec2 size = vec2(m.texture_width, m.texture_height);
    vec2 place = fract(vec2(uv.x, 1 - uv.y)) * size - 0.5;
    vec2 fraction = fract(place);
    vec2 low = floor(place);
    uvec2 a = uvec2(mix(low, size - 1, lessThan(low, vec2(0))));
    uvec2 b = uvec2(mix(low + 1, vec2(0), greaterThanEqual(low + 1, size)));
    rows = uvec4(a.y, a.y, b.y, b.y) * m.texture_width + uvec4(a.x, b.x, a.x, b.x);
    weights = vec4(1 - fraction.x, fraction.x, 1 - fraction.x, fraction.x) *
              vec4(1 - fraction.y, 1 - fraction.y, fraction.y, fraction.y);
}

mat3x2 quantity_uvs(Surface s, Boundary boundary) {
    uvec3 rows = rows_on(s, s.material.uv_domain, boundary);
    return mat3x2(uv_at(s.material.uvs, rows.x), uv_at(s.material.uvs, rows.y), uv_at(s.material.uvs, rows.z));
}

// The colour of a colour quantity that is a texture. Its texels are blended in sRGB, so that it shows the value that a
// pick reports.
vec4 texture_color(Surface s, vec3 vertex_weights, Boundary boundary) {
    MaterialData m = s.material;
    TextureData t = TextureData(vec4(1, 0, 0, 0), vec4(0, -1, 1, 0), m.values, m.texture_width, m.texture_height,
                                texture_repeats | texture_repeats << 1 | texture_mipmapped);
    mat3x2 uvs = quantity_uvs(s, boundary);
    return filter_by_hand(t, lookup_at(t, uvs * vertex_weights, uvs * weight_derivatives(s)));
}

// The colour that a part's quantity gives a surface, or the part's own colour if none shows.
vec4 quantity_color(Surface s, vec3 vertex_weights, Boundary boundary) {
    MaterialData m = s.material;
    vec4 color = unpackUnorm4x8(m.color);
    if (HAS(with_color_textures) && m.coloring == by_texture) return texture_color(s, vertex_weights, boundary);
    if (!HAS(with_scalars | with_colors | with_uvs) || m.coloring == by_nothing) return color;
    if (HAS(with_pbr) && m.coloring == by_pbr) return color;

    // Find the rows to blend and their weights: the primitive's three vertices, or four texels of a scalar texture.
    mat2x3 change = weight_derivatives(s);
    uvec4 rows = rows_on(s, m.domain, boundary).xyzz;
    vec4 weights = vec4(vertex_weights, 0);
    if (HAS(with_uvs) && m.uvs != none) {
        mat3x2 uvs = quantity_uvs(s, boundary);
        if (m.domain != on_texels) return pattern_color(m, uvs * vertex_weights, uvs * change);
        texels_around(m, uvs * vertex_weights, rows, weights);
        // Isolines follow the texture's own slope, from the first three texels.
        mat2 steps = mat2(m.texture_width, 0, 0, -float(m.texture_height)) * (uvs * change);
        change = mat2x3(vec3(0, steps[0]), vec3(0, steps[1]));
    }

    // Read those rows, and blend them as colours or as scalars.
    uvec4 words = uvec4(data_word(m.values, rows.x), data_word(m.values, rows.y), data_word(m.values, rows.z), 0);
    words.w = HAS(with_uvs) ? data_word(m.values, rows.w) : words.z;
    if (HAS(with_colors) && m.coloring == by_color) color = blend_colors(words, weights);
    if (HAS(with_scalars) && m.coloring != by_color) color = scalar_color(m, words, weights, change);
    return color;
}

float opacity_of(Surface s, vec3 vertex_weights) {
    MaterialData m = s.material;
    float opacity = uintBitsToFloat(m.opacity);
    if (m.opacities == none) return opacity;
    uvec3 rows = rows_on(s, m.opacity_domain, Boundary(0, 0, 0, 0, 0));
    vec3 values =
        vec3(data_float(m.opacities, rows.x), data_float(m.opacities, rows.y), data_float(m.opacities, rows.z));
    return opacity * dot(values, vertex_weights);
}

// The quantity's colour, with the tint of back faces and the wireframe over it. `uncovered` gets the fraction of the
// pixel that those two leave bare.
vec4 surface_color(Surface s, vec3 vertex_weights, out float uncovered) {
    MaterialData m = s.material;
    float edge_width = uintBitsToFloat(m.edge_width);
    Boundary boundary = Boundary(0, 0, 1e30, 0, 1e30);
    if (HAS(with_edges) && is_triangle(s) && (edge_width > 0 || m.domain == on_halfedges || m.domain == on_edges)) {
        boundary = nearest_boundary(s);
    }
    vec4 color = quantity_color(s, vertex_weights, boundary);
    uncovered = s.back ? 1 - unpackUnorm4x8(m.back_color).a : 1.0;
    if (s.back) color.rgb = mix(color.rgb, unpackUnorm4x8(m.back_color).rgb, unpackUnorm4x8(m.back_color).a);
    if (HAS(with_edges)) {
        // The fraction of a pixel-wide box that the line overlaps.
        float gap = boundary.halfedge_distance;
        float covered = clamp(min(gap + 0.5, 0.5 * edge_width) - max(gap - 0.5, -0.5 * edge_width), 0, 1);
        vec4 edge = unpackUnorm4x8(m.edge_color);
        color.rgb = mix(color.rgb, edge.rgb, covered * edge.a);
        uncovered *= 1 - covered * edge.a;
    }
    return color;
}

#endif

// Smooths the jagged edges of the image in the input slot, into a copy of it in the output slot. As morphological
// anti-aliasing does (Reshetov, 2009), it follows an edge both ways to where it steps, and takes the true edge to run
// straight between the steps.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/glsl/color.glsl"
#include "render/glsl/compute.glsl"

const float least_contrast = 0.08;
const int max_search = 6;  // In pixels, each way along an edge.

vec4 color_at(ivec2 pixel) {
    uint index = window_index(inside_window(pixel));
    return unpackUnorm4x8(WORD(input_slot, index));
}

// A pixel's brightness. Where it is transparent it counts as brighter than white.
float luma_at(ivec2 pixel) {
    vec4 color = color_at(pixel);
    return mix(1.5, dot(color.rgb, vec3(0.3, 0.55, 0.15)), color.a);
}

// The change in brightness to the right, left, below and above.
vec4 contrasts_at(ivec2 pixel) {
    return vec4(luma_at(pixel + ivec2(1, 0)), luma_at(pixel - ivec2(1, 0)), luma_at(pixel + ivec2(0, 1)),
                luma_at(pixel - ivec2(0, 1))) -
           luma_at(pixel);
}

bool on_edge(ivec2 pixel) { return any(greaterThan(abs(contrasts_at(pixel)), vec4(least_contrast))); }

// How far the edge runs on from the pixel's centre in one direction. It is negative unless the edge ends by the other
// side's colour stepping into this pixel's row.
float edge_length(ivec2 pixel, ivec2 along, ivec2 across, float middle, float contrast) {
    float result = -(max_search + 0.5);
    [[unroll]] for (int i = max_search; i > 0; --i) {
        float shift = (0.5 * (luma_at(pixel + i * along) + luma_at(pixel + i * along + across)) - middle) / contrast;
        if (abs(shift) > 0.25) result = sign(shift) * (i - 0.5);
    }
    return result;
}

void smooth_edge(ivec2 pixel) {
    vec4 contrasts = contrasts_at(pixel);
    vec4 sizes = abs(contrasts);
    float most = max(max(sizes.x, sizes.y), max(sizes.z, sizes.w));
    // Find which way the edge runs. At a step both directions have contrast, so the diagonal neighbours decide.
    vec4 corners = vec4(luma_at(pixel + ivec2(1, 1)), luma_at(pixel + ivec2(-1, 1)), luma_at(pixel + ivec2(1, -1)),
                        luma_at(pixel - 1));
    bool vertical = abs(dot(corners, vec4(1, -1, 1, -1))) + 2 * max(sizes.x, sizes.y) >
                    abs(dot(corners, vec4(1, 1, -1, -1))) + 2 * max(sizes.z, sizes.w);

    // Find the neighbour on the other side of it.
    vec2 pair = vertical ? contrasts.xy : contrasts.zw;
    bool forward = abs(pair.x) > abs(pair.y);
    float contrast = forward ? pair.x : pair.y;
    if (abs(contrast) < 0.5 * most) return;
    ivec2 across = (vertical ? ivec2(1, 0) : ivec2(0, 1)) * (forward ? 1 : -1);

    // Follow it both ways. The nearer this pixel lies to a step, the more of it the neighbour's colour covers.
    float middle = luma_at(pixel) + 0.5 * contrast;
    float a = edge_length(pixel, across.yx, across, middle, contrast);
    float b = edge_length(pixel, -across.yx, across, middle, contrast);
    float nearer = abs(a) < abs(b) || (abs(a) == abs(b) && a > 0) ? a : b;
    float coverage = nearer > 0 ? max(0.5 - nearer / (abs(a) + abs(b)), 0.125) : 0.0;
    vec4 blended = mix(premultiplied(color_at(pixel)), premultiplied(color_at(pixel + across)), coverage);
    if (coverage > 0) Words(slots[output_slot]).at[window_index(pixel)] = to_pixel_word(blended);
}

// Moves on to the run's next pixel that lies on an edge, and returns whether there is one.
bool next_edge(inout Run run) {
    while (true) {
        bool found = in_run(run) && on_edge(run.pixel);
        if (found || run.pixel.x + group_side >= run.end) return found;
        run.pixel.x += group_side;
    }
}

void main() {
    Run run = invocation_run();
    do {
        if (next_edge(run)) smooth_edge(run.pixel);
        run.pixel.x += group_side;
    } while (in_run(run));
}

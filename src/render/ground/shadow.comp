// Estimates the shadow that an overcast sky casts on the ground: for each texel, the fraction of the sky that the scene
// hides. The visibility buffer is the scene seen from below the ground, which gives the height of the lowest surface
// over each texel. The result, a float for each texel in the output slot, is noisy until soften.comp has run.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/ground/params.hpp"
#define PARAMS ShadowParams

#include "render/glsl/compute.glsl"
#include "render/glsl/primitives.glsl"
#include "render/glsl/sampling.glsl"

const int taps = 48;

// How much light a sample's structure stops. In a transparent one, light crosses a front and a back face.
float opacity_at(uvec2 found) {
    if (!HAS(with_opacity)) return 1.0;
    DrawData draw = load_draw(draw_of_cluster(found.x / cluster_size));
    return flagged(draw, draw_transparent) ? 1 - exp2(-2 / optical_depth_steps * draw.optical_depth) : 1.0;
}

void cast_shadow(ivec2 pixel) {
    // Take taps along a spiral. Its radius grows by a constant factor, so that both a contact and a distant body get
    // enough.
    float nearest = 0.4;
    float growth = log(0.45 * frame.size.x / nearest) / taps;
    float factor = exp(growth);
    float radius = nearest * exp(growth * dither(pixel));
    vec2 direction = first_direction(pixel);
    float hidden = 0;
    for (int i = 0; i < taps; ++i) {
        uint index = window_index(inside_window(ivec2(vec2(pixel) + 0.5 + radius * direction)));
        uvec2 found = sample_at(index);
        float depth = uintBitsToFloat(found.y);
        // Find the height of what is over the tap, in texels. Both constants are chosen by eye: the factor stands
        // for a sky that is brightest overhead, which tightens shadows, and the least height keeps contact shadows.
        float height = max(0.45 * (z_of(depth) - params.ground_z) * frame.focal.x, 1.2);
        // The tap stands for a ring of this radius and height. Add that ring's form factor.
        float sine_cosine = radius * height / (radius * radius + height * height);
        hidden += depth > 0 ? 2 * growth * sine_cosine * sine_cosine * opacity_at(found) : 0.0;
        radius *= factor;
        direction = next_direction(direction);
    }
    Words(slots[output_slot]).at[window_index(pixel)] = floatBitsToUint(hidden);
}

void main() { FOR_EACH_PIXEL(run, cast_shadow(run.pixel)); }

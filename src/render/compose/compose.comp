// Puts the canvas's targets together as the 8-bit image in the output slot: the opaque surfaces, darkened by ambient
// occlusion, plus the transparent ones, over the ground or the background.
//
// The ground and the occlusion are the same for all subframes, so applying them once to the sums gives the mean of
// applying them to each.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/compose/params.hpp"
#define PARAMS ComposeParams

#include "render/glsl/canvas.glsl"
#include "render/glsl/color.glsl"
#include "render/glsl/compute.glsl"

// The sums are weighted for the finished picture, so an unfinished one is scaled up.
float scale = float(params.subframe_count) / float(params.subframes_done);

#define USES(target) ((VARIANT >> target & 1) != 0)

void compose(ivec2 pixel) {
    vec4 color = read_color(color_target, pixel);
    if (USES(occlusion_target)) color.rgb *= 1 - read_float(occlusion_target, pixel);
    if (USES(transparent_target)) color += read_color(transparent_target, pixel);
    vec4 backdrop = USES(backdrop_target) ? read_color(backdrop_target, pixel) : look.background;
    Words(slots[output_slot]).at[window_index(pixel)] = to_pixel_word(over(min(color * scale, 1), backdrop));
}

void main() { FOR_EACH_PIXEL(run, compose(run.pixel)); }

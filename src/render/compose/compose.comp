// Puts the planes together as the image. The ground and the occlusion are the same for all samples, so doing this once
// to their sums gives the mean of doing it to each. `pass.own` is the number of samples so far, then of all.
// VARIANT has the `compose_` bits.
#version 460
#include "render/glsl/canvas.glsl"
#include "render/glsl/color.glsl"
#include "render/glsl/compute.glsl"

float scale = float(pass.own.y) / float(pass.own.x);

void compose(ivec2 pixel) {
    vec4 color = read_color(color_plane, pixel);
    if ((VARIANT & compose_darkness) != 0) color.rgb *= 1 - read_share(darkness_plane, pixel);
    if ((VARIANT & compose_layers) != 0) color += read_color(layer_plane, pixel);
    vec4 backdrop = (VARIANT & compose_backdrop) != 0 ? read_color(backdrop_plane, pixel) : look.background;
    Words(slots[output_slot]).at[window_index(pixel)] = to_pixel_word(over(min(color * scale, 1), backdrop));
}

void main() { FOR_EACH_PIXEL(run, compose(run.pixel)); }

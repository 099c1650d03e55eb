// Puts one sample's planes together, adds it to the mean of those before, and writes that as the image.
// `pass.own` is the number of samples before it, and whether more will follow. VARIANT has the `compose_` bits.
#version 460
#include "render/canvas.glsl"
#include "render/color.glsl"
#include "render/compute.glsl"

void compose(ivec2 pixel) {
    vec4 color = read_color(color_plane, pixel);
    if ((VARIANT & compose_darkness) != 0) color.rgb *= 1 - uintBitsToFloat(read_plane(darkness_plane, pixel).x);
    color = over(color, (VARIANT & compose_backdrop) != 0 ? read_color(backdrop_plane, pixel) : look.background);
    if ((VARIANT & compose_layers) != 0) color = over(read_color(layer_plane, pixel), color);

    if (pass.own.x != 0) color = mix(read_color(mean_plane, pixel), color, 1.0 / (pass.own.x + 1));
    if (pass.own.y != 0) write_color(mean_plane, pixel, color);
    Words(slots[output_slot]).at[window_index(pixel)] = to_pixel_word(color);
}

void main() { FOR_EACH_PIXEL(run, compose(run.pixel)); }

// Interleaved sampling: each pixel of a 4x4 block takes other points of a golden-angle spiral, and a blur over the
// block then gives each pixel the benefit of all of them.
#ifndef SAMPLING_GLSL
#define SAMPLING_GLSL

// One of 16 evenly spaced numbers from 0 to 1. Any 4x4 block of pixels has them all, so its mean is free of noise.
float dither(ivec2 pixel) { return (float((pixel.x & 3) * 4 + (pixel.y & 3)) + 0.5) / 16; }

// The direction in which a pixel's spiral starts.
vec2 first_direction(ivec2 pixel) {
    float angle = 6.2831853 * fract(7 * dither(pixel));
    return vec2(cos(angle), sin(angle));
}

// Turns a direction on by the golden angle, which spreads any number of them evenly.
vec2 next_direction(vec2 direction) { return mat2(-0.73736888, 0.67549029, -0.67549029, -0.73736888) * direction; }

#endif

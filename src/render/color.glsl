// The sRGB transfer function.
#ifndef COLOR_GLSL
#define COLOR_GLSL

vec3 to_linear(vec3 srgb) {
    return mix(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, lessThanEqual(srgb, vec3(0.04045)));
}

vec3 to_srgb(vec3 linear) {
    vec3 c = clamp(linear, 0, 1);
    return mix(1.055 * pow(c, vec3(1 / 2.4)) - 0.055, c * 12.92, lessThanEqual(c, vec3(0.0031308)));
}

// An image's pixels are sRGB with straight alpha. All blending is of premultiplied linear colours.

vec4 premultiplied(vec4 pixel) { return vec4(to_linear(pixel.rgb), 1) * pixel.a; }

uint to_pixel_word(vec4 color) { return packUnorm4x8(vec4(to_srgb(color.rgb / max(color.a, 1e-6)), color.a)); }

#endif

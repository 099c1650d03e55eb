// The sRGB transfer function.
#ifndef COLOR_GLSL
#define COLOR_GLSL

vec3 to_linear(vec3 srgb) {
    return mix(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, lessThanEqual(srgb, vec3(0.04045)));
}

// A fit in square roots, which are quicker than a power. It is within 0.03 of an 8-bit step.
vec3 to_srgb(vec3 linear) {
    vec3 c = clamp(linear, 0, 1);
    vec3 root = sqrt(c);
    vec3 curve = -0.0705081 + 0.2544780 * sqrt(root) + 0.9127277 * root + c * (-0.1322531 + 0.0356561 * root);
    return mix(curve, c * 12.92, lessThanEqual(c, vec3(0.0031308)));
}

// An image's pixels are sRGB with straight alpha. All blending is of premultiplied linear colours.

vec4 premultiplied(vec4 pixel) { return vec4(to_linear(pixel.rgb), 1) * pixel.a; }

uint to_pixel_word(vec4 color) { return packUnorm4x8(vec4(to_srgb(color.rgb / max(color.a, 1e-6)), color.a)); }

#endif

// Converts colours between sRGB, which images and the user's data hold, and the linear light that shading works in.
#ifndef COLOR_GLSL
#define COLOR_GLSL

// Both directions are polynomial fits, which are quicker than a power. From 0 to 1 they are within 0.03 of an 8-bit
// step.

vec3 to_linear(vec3 c) {
    vec3 high = -0.5411539 + c * (0.3234298 - 0.0876528 * c);
    vec3 curve = 0.0008716 + c * (0.0345008 + c * (0.4981294 + c * (0.7718751 + c * high)));
    return mix(curve, c * (1 / 12.92), lessThanEqual(c, vec3(0.04045)));
}

vec3 to_srgb(vec3 linear) {
    vec3 c = clamp(linear, 0, 1);
    vec3 root = sqrt(c);
    vec3 curve = -0.0705081 + 0.2544780 * sqrt(root) + 0.9127277 * root + c * (-0.1322531 + 0.0356561 * root);
    return mix(curve, c * 12.92, lessThanEqual(c, vec3(0.0031308)));
}

// An image's pixels are sRGB with straight alpha. All blending is of premultiplied linear colours.

// From an image's pixel to a colour that can be blended.
vec4 premultiplied(vec4 pixel) { return vec4(to_linear(pixel.rgb), 1) * pixel.a; }

// The reverse, packed as RGBA8.
uint to_pixel_word(vec4 color) { return packUnorm4x8(vec4(to_srgb(color.rgb / max(color.a, 1e-6)), color.a)); }

#endif

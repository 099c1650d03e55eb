// Turns a view's picture into the pixels of the viewer's image, four at a time: it may enlarge a draft, lay the
// picture on a checkerboard, and swap red with blue.
#version 460
#extension GL_EXT_buffer_reference : require
#extension GL_EXT_buffer_reference_uvec2 : require
#extension GL_EXT_samplerless_texture_functions : require

layout(local_size_x = 64) in;
layout(constant_id = 0) const uint TO_BGRA = 0;
layout(constant_id = 1) const uint ENLARGE = 0;
layout(constant_id = 2) const uint TRANSLUCENT = 0;
layout(constant_id = 3) const uint WITH_TEXELS = 0;

layout(buffer_reference, buffer_reference_align = 16) buffer Quads { uvec4 at[]; };
layout(binding = 1) uniform utextureBuffer texels[10];
layout(push_constant, std430) uniform Constants {
    uvec2 slots[10];  // The picture, then the result.
    uvec2 size;
    uvec2 picture_size;
    uint zoom;
};

uvec4 quad_at(uint i) { return WITH_TEXELS != 0 ? texelFetch(texels[0], int(i)) : Quads(slots[0]).at[i]; }

uint enlarged(uvec2 pixel) {
    uvec2 source = min(uvec2((vec2(pixel) + 0.5) / float(zoom)), picture_size - 1);
    uint i = source.y * picture_size.x + source.x;
    uvec4 quad = quad_at(i >> 2);
    uvec2 pair = (i & 2) == 0 ? quad.xy : quad.zw;
    return (i & 1) == 0 ? pair.x : pair.y;
}

uint on_checkerboard(uint word, uvec2 pixel) {
    vec4 color = unpackUnorm4x8(word);
    float square = ((pixel.x ^ pixel.y) & 16) == 0 ? 0.93 : 0.85;
    return packUnorm4x8(vec4(mix(vec3(square), color.rgb, color.a), 1));
}

void convert(uint quad) {
    uvec4 words = ENLARGE != 0 ? uvec4(0) : quad_at(quad);
    if (ENLARGE != 0 || TRANSLUCENT != 0) {
        uvec2 pixel = uvec2(4 * quad % size.x, 4 * quad / size.x);
        for (int i = 0; i < 4; ++i) {
            if (ENLARGE != 0) words[i] = enlarged(pixel);
            if (TRANSLUCENT != 0) words[i] = on_checkerboard(words[i], pixel);
            pixel = pixel.x + 1 < size.x ? pixel + uvec2(1, 0) : uvec2(0, pixel.y + 1);
        }
    }
    if (TO_BGRA != 0) words = (words & 0xff00ff00u) | ((words >> 16) & 0xffu) | ((words & 0xffu) << 16);
    Quads(slots[1]).at[quad] = words;
}

void main() {
    uint first = 1024 * (gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x);
    uint end = min(first + 1024, (size.x * size.y + 3) / 4);
    for (uint quad = first + gl_LocalInvocationIndex; quad < end; quad += 64) convert(quad);
}

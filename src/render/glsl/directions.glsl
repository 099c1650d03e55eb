// Directions packed into one word, as normals and tangents are stored: ten signed bits a component.
#ifndef DIRECTIONS_GLSL
#define DIRECTIONS_GLSL

// The result is not quite of unit length.
vec3 unpack_direction(uint word) { return vec3(ivec3(word << 22, word << 12, word << 2) >> 22) * (1.0 / 511); }

uint pack_direction(vec3 direction) {
    uvec3 bits = uvec3(ivec3(round(direction * 511))) & 1023;
    return bits.x | bits.y << 10 | bits.z << 20;
}

#endif

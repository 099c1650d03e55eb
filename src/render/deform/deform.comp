// Poses a vertex: adds its morph targets' offsets, and then applies linear blend skinning. It writes the position to
// the geometry pool, and the normal and the tangent to the data pool. `many_sets` explains VARIANT.
#version 460
#extension GL_GOOGLE_include_directive : require
#include "render/deform/task.glsl"
#include "render/glsl/directions.glsl"

struct Vertex {
    vec3 position;
    vec3 normal;
    vec3 tangent;
};

vec4 data_vector(uint quad) { return uintBitsToFloat(QUAD(data_slot, quad)); }

Vertex morphed(Vertex v, DeformData record, uint vertex) {
    for (uint i = 0; i < record.target_count; ++i) {
        uvec4 words = QUAD(input_slot, record.targets + i);
        MorphTargetData target = MorphTargetData(uintBitsToFloat(words.x), words.y, words.z, words.w);
        uint at = target.offsets + vertex * target.stride;
        v.position += target.weight * data_vector(at).xyz;
        if (HAS_OPTION(deform_normals) && target.stride > 1) v.normal += target.weight * data_vector(at + 1).xyz;
        if (HAS_OPTION(deform_tangents) && target.stride > 2) v.tangent += target.weight * data_vector(at + 2).xyz;
    }
    return v;
}

// Its columns are the rows of an affine transform.
mat3x4 joint_at(DeformData record, uint joint) {
    uint at = record.joints + 3 * joint;
    return mat3x4(uintBitsToFloat(QUAD(input_slot, at)), uintBitsToFloat(QUAD(input_slot, at + 1)),
                  uintBitsToFloat(QUAD(input_slot, at + 2)));
}

mat3x4 blend_four(DeformData record, uint set) {
    uvec4 joints = QUAD(data_slot, record.skin + 2 * set);
    vec4 weights = data_vector(record.skin + 2 * set + 1);
    return joint_at(record, joints.x) * weights.x + joint_at(record, joints.y) * weights.y +
           joint_at(record, joints.z) * weights.z + joint_at(record, joints.w) * weights.w;
}

mat3x4 blended_joints(DeformData record, uint vertex) {
    if (VARIANT == 0) return joint_at(record, 0);
    if (VARIANT == 1) return blend_four(record, vertex);
    if (VARIANT == 2) return blend_four(record, 2 * vertex) + blend_four(record, 2 * vertex + 1);
    mat3x4 sum = mat3x4(0);
    for (uint i = 0; i < record.sets; ++i) sum += blend_four(record, vertex * record.sets + i);
    return sum;
}

uint pack_normalized(vec3 direction) {
    float largest = max(abs(direction.x), max(abs(direction.y), abs(direction.z)));
    return largest > 0 ? pack_direction(normalize(direction / largest)) : 0;
}

void main() {
    Task task = invocation_task(gl_LocalInvocationIndex);
    DeformData record = task.record;
    uint vertex = task.item;
    if (vertex >= record.vertex_count) return;

    // Load the vertex at rest.
    bool has_normal = HAS_OPTION(deform_normals) && record.normals != none;
    bool has_tangent = HAS_OPTION(deform_tangents) && record.tangents != none;
    vec4 rest = uintBitsToFloat(QUAD(geometry_slot, record.rest_positions + vertex));
    uint normal = has_normal ? WORD(data_slot, record.rest_normals + vertex) : 0;
    uint tangent = has_tangent ? WORD(data_slot, record.rest_tangents + vertex) : 0;

    // Pose its position. One that overflows is marked as not drawn.
    Vertex v = morphed(Vertex(rest.xyz, unpack_direction(normal), unpack_direction(tangent)), record, vertex);
    mat3x4 rows = blended_joints(record, vertex);
    vec3 position = vec4(v.position, 1) * rows;
    bool finite = all(lessThan(abs(position), vec3(1e38)));
    Quads(slots[geometry_slot]).at[record.positions + vertex] =
        floatBitsToUint(finite ? vec4(position, rest.w) : vec4(0, 0, 0, -1));

    // Pose its normal by the cofactor matrix, and its tangent. A transform that mirrors flips the tangent's handedness.
    mat3 m = mat3(rows);
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    uint flip = (tangent & tangent_flip_bit) ^ (dot(cofactors[0], m[0]) < 0 ? tangent_flip_bit : 0);
    if (has_normal) Words(slots[data_slot]).at[record.normals + vertex] = pack_normalized(v.normal * cofactors);
    if (has_tangent) Words(slots[data_slot]).at[record.tangents + vertex] = pack_normalized(v.tangent * m) | flip;
}

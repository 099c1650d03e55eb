#version 460
#extension GL_EXT_buffer_reference : require

// `DrawList::Vertex`.
struct Vertex {
    float x, y, u, v;
    uint color;
};

layout(buffer_reference, buffer_reference_align = 4, std430) readonly buffer Vertices { Vertex at[]; };
layout(push_constant, std430) uniform Constants {
    Vertices vertices;
    vec2 size;
};

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
    Vertex vertex = vertices.at[gl_VertexIndex];
    uv = vec2(vertex.u, vertex.v);
    color = unpackUnorm4x8(vertex.color);
    gl_Position = vec4(2 * vec2(vertex.x, vertex.y) / size - 1, 0, 1);
}

#version 450

struct Cone { vec2 angles; float falloff[2]; };
struct Light { vec3 position; bool on; Cone cone; mat2x3 basis; };

layout(std140) uniform scene_data {
    float weights[3];
    vec3 Kd;
    float kd;
    layout(row_major) Light lights[2];
    layout(offset = 512) ivec2 cells[2][3];
    vec4 planes[4];
    uint type;
    int self;
    float _2d;
} scene;

layout(std140) uniform Vertex { dmat2 fn; } vertices[2];

layout(location = 0) in vec3 aPosition;
layout(location = 1) in mat3 ref;
layout(location = 4) in uint boneIds[2];
out vec3 shade;

void main() {
    shade = ref * scene.Kd * float(boneIds[0] + boneIds[1]) * float(vertices[0].fn[0].x + vertices[1].fn[0].x);
    gl_Position = vec4(aPosition, 1.0);
}

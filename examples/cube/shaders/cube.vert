#version 330 core

layout(std140) uniform Scene {
    mat4 camera;
    mat3 rotation;
    float ambient;
    vec3 to_light;
};

in vec3 position;
in vec3 normal;
in vec4 color;

out vec3 lit_color;

void main() {
    float diffuse = max(dot(rotation * normal, to_light), 0.0);
    lit_color = color.rgb * mix(ambient, 1.0, diffuse);
    gl_Position = camera * vec4(rotation * position, 1.0);
}

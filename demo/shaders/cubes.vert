layout(std140) uniform Matrices { mat4 projection; mat4 view; };
uniform mat4 model;
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
out float light;
void main() {
    light = 0.65 + 0.35 * dot(mat3(model) * normal, vec3(0.36, 0.8, 0.48));
    gl_Position = projection * view * model * vec4(position, 1.0);
}

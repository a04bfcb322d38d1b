uniform mat4 transform;
in vec3 position;
in vec3 normal;
in mat4 model;
in vec3 tint;
out vec3 shade;
void main() {
    shade = tint * (0.6 + 0.4 * dot(normalize(mat3(model) * normal), vec3(0.0, 0.9, 0.43)));
    gl_Position = transform * model * vec4(position, 1.0);
}

uniform mat4 transform;
in vec3 position;
in vec3 normal;
in vec4 color;
out vec3 shade;
void main() {
    shade = color.rgb * (0.7 + 0.3 * dot(normal, vec3(0.36, 0.8, 0.48)));
    gl_Position = transform * vec4(position, 1.0);
}

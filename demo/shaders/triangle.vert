uniform mat4 transform;
in vec2 position;
in vec3 color;
out vec3 shade;
void main() {
    shade = color;
    gl_Position = transform * vec4(position, 0.0, 1.0);
}

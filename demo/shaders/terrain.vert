uniform mat4 transform;
in vec3 position;
in vec3 color;
out vec3 shade;
void main() {
    shade = color;
    gl_Position = transform * vec4(position, 1.0);
}

#version 330
uniform vec2 screen_size; // In points.
in vec2 pos;
in vec2 uv;
in vec4 color; // From 0 to 255.
out vec2 place_in_texture;
out vec4 tint;

void main() {
    place_in_texture = uv;
    tint = color / 255.0;
    gl_Position = vec4((2.0 * pos / screen_size - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

#version 330 core

in vec3 lit_color;

out vec4 pixel;

void main() {
    pixel = vec4(lit_color, 1.0);
}

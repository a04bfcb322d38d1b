#version 330
uniform sampler2D picture;
in vec2 place_in_texture;
in vec4 tint;
out vec4 pixel;

void main() {
    pixel = tint * texture(picture, place_in_texture);
}

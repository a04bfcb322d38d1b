#version 450

struct Cone { vec2 angles; float falloff[2]; };

layout(std430) buffer Cones { uint match; Cone cones[]; };
layout(std140) buffer Samples { layout(row_major) mat3x2 move; float impl[]; };
uniform sampler2D albedo;

in vec3 shade;
out vec4 pixel;

void main() {
    pixel = texture(albedo, cones[match].angles) * vec4(shade, impl[0]);
}

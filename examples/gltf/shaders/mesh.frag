#version 330 core
layout(std140) uniform Material { vec4 base_color; };

in vec3 world_place;
in vec3 world_normal;
in vec4 tint;

out vec4 pixel;

void main() {
    // A mesh with no normals is shaded flat. Points and lines have no face either.
    vec3 face = cross(dFdx(world_place), dFdy(world_place));
    vec3 normal = dot(world_normal, world_normal) > 0.0 ? world_normal : face;
    float facing = dot(normal, normal) > 0.0 ? abs(dot(normalize(normal), vec3(0.36, 0.48, 0.8))) : 1.0;
    pixel = vec4(pow((base_color * tint).rgb * (0.2 + 0.8 * facing), vec3(1.0 / 2.2)), 1);
}

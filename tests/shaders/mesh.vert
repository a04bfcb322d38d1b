#version 330
#include <light.glsl>

layout(std140, row_major) uniform SceneData { point_light lights[LIGHTS]; mat4 viewProjection; bool type; };
layout(std140) uniform Sun { point_light sun; };
uniform Loose { vec2 jitter; float gain[3]; };

in vec3 aPosition;
#ifdef SKINNED
in uvec4 bones;
#endif
uniform float time;

out vec3 shade;
void main() {
    shade = lights[1].basis[1] * sun.falloff[1] * gain[2] * time;
    gl_Position = viewProjection * vec4(aPosition.xy + jitter, aPosition.z, 1.0);
}

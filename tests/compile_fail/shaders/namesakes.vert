#version 330
in vec3 pos;
in vec2 aUv;
in vec2 auv;
uniform float kd;
layout(std140) uniform Frame { float exposure; };
void main() {}

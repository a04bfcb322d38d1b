#version 330
layout(std140) uniform Camera { mat4 view; vec4 eye; };
void main() { gl_Position = view * eye; }

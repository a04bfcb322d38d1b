#version 330
in vec3 aPos;
in vec2 aTexCoords;

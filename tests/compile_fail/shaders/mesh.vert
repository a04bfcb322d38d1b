#version 430
#include "camera.glsl"
struct Light { vec3 color; float power; };
layout(std140) uniform Lights { Light lights[8]; layout(row_major) mat3 turn; };
layout(std430) buffer Weights { float weights[5]; };
layout(std140) uniform Spaced { float first; layout(offset = 32) float second; };
uniform Loose { float exposure; };
buffer Open { float level; };
layout(std140) uniform Unknown { float samples[COUNT]; };
layout(location = 0) in vec3 position;
in vec4 color;
uniform float time;
uniform sampler2D albedo;

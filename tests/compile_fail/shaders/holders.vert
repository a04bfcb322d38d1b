#version 430
struct Weight { float value; };
struct Pose { mat4 model; };
layout(std430) buffer Weights { Weight weights[]; };
layout(std140, row_major) uniform Posed { Pose pose; };
void main() {}

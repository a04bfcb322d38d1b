#include "half.glsl"
#include "lib/quarter.glsl"
void main() { gl_Position = vec4(quarter_of(1.0)); }

#include "lib/quarter.glsl"
#include "half.glsl"
out vec4 pixel;
void main() { pixel = vec4(half_of(1.0)); }

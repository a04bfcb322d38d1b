#include "../half.glsl"
float quarter_of(float whole) { return half_of(half_of(whole)); }

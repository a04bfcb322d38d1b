// Pixel `i` shows the four bytes of scalar `i`.
#ifndef PACKING
#define PACKING std140
#endif
layout(PACKING) uniform ExampleBlock {
    float value; vec3 vector; mat4 matrix; float values[3]; bool boolean; int integer;
};
out vec4 pixel;
uint scalar(int i) {
    if (i < 1) return floatBitsToUint(value);
    if (i < 4) return floatBitsToUint(vector[i - 1]);
    if (i < 20) return floatBitsToUint(matrix[(i - 4) / 4][(i - 4) % 4]);
    if (i < 23) return floatBitsToUint(values[i - 20]);
    return i < 24 ? uint(boolean) : uint(integer);
}
void main() { pixel = vec4(uvec4(scalar(int(gl_FragCoord.x))) >> uvec4(0, 8, 16, 24) & 255u) / 255.0; }

#version 330
struct Tone { vec2 range; bool on; };
const float BASE = 1.25;
uniform float gain = BASE * 2.0;
uniform ivec2 steps = ivec2(-3);
uniform mat3 turn = mat3(2.0);
uniform mat2x3 wide = mat2x3(vec3(1, 2, 3), 4, 5, 6);
uniform float taps[] = float[](0.5, 1, 1e20);
uniform Tone tones[2] = Tone[2](Tone(vec2(1, 2), true), Tone(vec2(3), false));
uniform uint idle;
flat out uvec4 probed;
void main() {
    float values[8] = float[](gain, steps.y, turn[2].z, turn[2].x, wide[1].y, taps[2], tones[0].range.y, tones[1].range.x);
    probed = uvec4(floatBitsToUint(values[gl_VertexID]), tones[0].on, tones[1].on, idle);
    gl_Position = vec4((gl_VertexID + 0.5) / 16.0 - 1.0, 0.01, 0, 1);
}

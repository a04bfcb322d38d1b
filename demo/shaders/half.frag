uniform float middle;
uniform bool right;
in vec3 shade;
out vec4 pixel;
void main() {
    if (gl_FragCoord.x > middle != right) discard;
    pixel = vec4(shade, 1.0);
}

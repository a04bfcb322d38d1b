in float light;
out vec4 pixel;
void main() {
    pixel = vec4(vec3(COLOR) * light, 1.0);
}

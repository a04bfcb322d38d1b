uniform mat4 projection;
uniform float radius;
flat in vec3 center;
flat in vec3 tint;
out vec4 pixel;
void main() {
    vec2 disc = (gl_PointCoord * 2.0 - 1.0) * vec2(1.0, -1.0);
    if (dot(disc, disc) > 1.0) discard;
    vec3 n = vec3(disc, sqrt(1.0 - dot(disc, disc)));
    vec4 clip = projection * vec4(center + radius * n, 1.0);
    gl_FragDepth = clip.z / clip.w * 0.5 + 0.5;
    float light = max(dot(n, vec3(0.36, 0.48, 0.8)), 0.0);
    pixel = vec4(tint * (0.25 + 0.75 * light) + 0.5 * pow(light, 30.0), 1.0);
}

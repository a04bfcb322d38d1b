layout(std140) uniform Diffuse {
    mat4 ModelView;
    mat4 Projection;
    vec4 LightPosition;
    vec3 Kd;
    vec3 Ld;
    mat3 NormalMatrix;
};
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
out vec3 shade;
void main() {
    vec4 eye = ModelView * vec4(position, 1.0);
    vec3 n = normalize(NormalMatrix * normal);
    vec3 s = normalize(vec3(LightPosition - eye));
    shade = Ld * Kd * max(dot(s, n), 0.0);
    gl_Position = Projection * eye;
}

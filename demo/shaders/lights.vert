layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
#ifndef QUALIFIER
#define QUALIFIER smooth
#endif
// `QUALIFIER` is `smooth` or `flat`.
out vec3 model_place;
QUALIFIER out vec3 eye_place;
QUALIFIER out vec3 eye_normal;
void main() {
    model_place = position;
    eye_place = vec3(model_view * vec4(position, 1.0));
    eye_normal = normal_matrix * normal;
    gl_Position = projection * vec4(eye_place, 1.0);
}

// `QUALIFIER` is `smooth` or `flat`.
in vec3 model_place;
QUALIFIER in vec3 eye_place;
QUALIFIER in vec3 eye_normal;
out vec4 pixel;
void main() {
    if (cut_open && model_place.z > 0.05 && model_place.x > -0.2) discard;
    vec3 n = normalize(gl_FrontFacing ? eye_normal : -eye_normal);
    vec3 base = gl_FrontFacing ? front_color : back_color;
    vec3 sum = vec3(0.0);
    for (int i = 0; i < lights.length(); i++) {
        vec3 s = normalize(lights[i].place - eye_place);
        float diffuse = max(dot(s, n), 0.0);
        float specular = diffuse > 0.0 ? pow(max(dot(reflect(-s, n), normalize(-eye_place)), 0.0), shininess) : 0.0;
        sum += lights[i].color * (base * (lights[i].ambient + diffuse) + specular);
    }
    pixel = vec4(sum, 1.0);
}

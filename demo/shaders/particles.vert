uniform mat4 projection;
uniform float radius;
uniform mat4 view;
uniform float height;
in vec3 position;
in vec3 color;
flat out vec3 center;
flat out vec3 tint;
void main() {
    center = vec3(view * vec4(position, 1.0));
    tint = color;
    gl_Position = projection * vec4(center, 1.0);
    gl_PointSize = height * projection[1][1] * radius / -center.z;
}

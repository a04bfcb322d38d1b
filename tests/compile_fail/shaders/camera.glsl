layout(std140) uniform Camera {
    mat4 view;
    vec4 eye;
};

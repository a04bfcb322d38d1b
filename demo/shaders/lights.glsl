struct Light {
    vec3 place;
    float ambient;
    vec3 color;
};

layout(std140) uniform Shading {
    mat4 model_view;
    mat4 projection;
    mat3 normal_matrix;
    Light lights[2];
    vec3 front_color;
    float shininess;
    vec3 back_color;
    bool cut_open;
};

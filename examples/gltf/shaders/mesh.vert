#version 330 core
// As many as fit into the smallest uniform block that GL allows.
#define MAX_JOINTS 256

layout(std140) uniform Camera { mat4 view_projection; };
layout(std140) uniform Node { mat4 model; bool is_skinned; };
layout(std140) uniform Skin { mat4 matrices[MAX_JOINTS]; };

// The other inputs may be constants, which must stay off location 0.
layout(location = 0) in vec3 position;
in vec3 normal;
in vec4 color;
in uvec4 joints;
in vec4 weights;

out vec3 world_place;
out vec3 world_normal;
out vec4 tint;

void main() {
    mat4 to_world = model;
    if (is_skinned) {
        // The file's indices are not to be trusted.
        uvec4 at = min(joints, uint(MAX_JOINTS - 1));
        to_world = weights.x * matrices[at.x] + weights.y * matrices[at.y] + weights.z * matrices[at.z] + weights.w * matrices[at.w];
    }
    world_place = (to_world * vec4(position, 1)).xyz;
    world_normal = transpose(inverse(mat3(to_world))) * normal;
    tint = color;
    gl_Position = view_projection * vec4(world_place, 1);
}

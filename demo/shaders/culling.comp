struct Command {
    uint count;
    uint instance_count;
    uint first_index;
    int base_vertex;
    uint base_instance;
    float radius;
    vec3 center;
};

layout(std430) buffer Queue {
    uvec3 groups;
    Command commands[];
};

layout(local_size_x = 16) in;
// The inward normals of two planes through the origin, which bound a field of view.
uniform vec3 planes[2];
void main() {
    uint id = gl_GlobalInvocationID.x;
    float inside = min(dot(planes[0], commands[id].center), dot(planes[1], commands[id].center));
    commands[id].instance_count = inside > -commands[id].radius ? 1u : 0u;
}

#version 450
struct Bird { vec3 place; float wing[2]; };
layout(std430) buffer Swarm { uint count; Bird birds[]; };
layout(std140) uniform Twins { float Kd; vec2 kd; } twins[2];
layout(scalar) buffer Tight { vec3 tight[2]; };
struct Option { int Result; };
layout(std430) buffer Vec { Option Self[]; };
layout(location = 0) in mat2 turn;
layout(location = 2) in vec3 place;

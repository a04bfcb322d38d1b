layout(push_constant) uniform Push { layout(offset = 16) float late[2]; layout(offset = 0) vec3 early; };

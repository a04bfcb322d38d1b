layout(std140) uniform Paint { vec4 tint; };
in vec2 corner;
out vec4 color;
void main() { color = tint; gl_Position = vec4(corner, 0, 1); }

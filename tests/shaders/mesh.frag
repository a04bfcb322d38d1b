#version 330
struct Coat { sampler2D map; vec3 tint; };
uniform Coat coats[2];
uniform float time;
in vec3 shade;
out vec4 pixel;
void main() { pixel = texture(coats[1].map, shade.xy) * vec4(coats[0].tint, time); }

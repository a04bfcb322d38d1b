#include common
layout(std140) uniform Lamps { Lamp lamps[LAMPS]; };
layout(std140) uniform Skin { mat4 bones[BONES]; };

#type vertex
#ifdef OTHER
#include <other.glsl>
#else
#define EXTRA 0u
#endif
in uint id;
flat out uvec4 seen;
void main() {
    seen = uvec4(id, lamps[SUN].power + uint(bones[39][0].x), EXTRA, __LINE__);
    gl_PointSize = 1.0;
    gl_Position = vec4(0.01, 0.01, 0, 1);
}

#type fragment
flat in uvec4 seen;
out uvec4 pixel;
void main() { pixel = seen + uvec4(0, 0, BIAS, 0); }

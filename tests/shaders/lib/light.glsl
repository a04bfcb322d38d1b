#pragma once
// A lamp. See <https://example.com/[1]>, or:
//     an indented line, which rustdoc would run
struct point_light {
    vec3 Position; // In metres.
    float falloff[2];
    mat2x3 basis;
};

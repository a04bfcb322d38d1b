#pragma once
precision highp float;
precision highp int;
// How many lamps a scene has.
#define LAMPS (PAIRS * 2)
#define PAIRS 2
#define SUN 1
#define GAMMA 2.25
#define GLOW vec3(1)
#define NOT_A_VALUE(x) x
const uint BONES = 40u;
const bool softShadows = true;
const float HALF_GAMMA = GAMMA / 2.0;
struct Lamp { vec3 place; uint power; };

//! Building a program and finding its plain uniforms, with the driver's cache of compiled shaders warm.

use crate::checks::link;
use crate::harness::{Harness, Times, contestant};
use layout_runtime::glow::HasContext;
use layout_runtime::{Gpu, PlainUniforms, Program, Std140};
use std::hint::black_box;

const SIZE: usize = 27_000;

#[derive(Std140)]
struct Light {
    position: [f32; 3],
    color: [f32; 3],
    radius: f32,
}

/// Its arrays need the source to be read, since a driver forgets their declared lengths.
#[derive(Std140)]
struct Material {
    model: [[f32; 4]; 4],
    view_projection: [[f32; 4]; 4],
    eye: [f32; 3],
    roughness: f32,
    weights: [f32; 8],
    albedo: i32,
    lights: [Light; 4],
}

const VERTEX: &str = "#version 330
uniform mat4 model;
uniform mat4 view_projection;
in vec3 position;
out vec3 place;
void main() {
    place = (model * vec4(position, 1.0)).xyz;
    gl_Position = view_projection * vec4(place, 1.0);
}";

const DECLARATIONS: &str = "#version 330
#define LIGHTS 4
#define SATURATE(x) clamp(x, 0.0, 1.0)
struct Light { vec3 position; vec3 color; float radius; };
uniform Light lights[LIGHTS];
uniform vec3 eye;
uniform float roughness;
uniform float weights[8];
uniform sampler2D albedo;
in vec3 place;
out vec4 pixel;
";

/// A library of functions, of which `main` calls one.
fn fragment() -> String {
    let mut text = String::from(DECLARATIONS);
    for n in 0.. {
        if text.len() >= SIZE - VERTEX.len() {
            break;
        }
        text += &format!(
            "
// The light that reaches this place, by model {n}.
vec3 shade{n}(vec3 normal) {{
    vec3 sum = vec3(0.0);
    for (int i = 0; i < LIGHTS; i++) {{
        vec3 to_light = lights[i].position - place;
        vec3 halfway = normalize(normalize(to_light) + normalize(eye - place));
#if LIGHTS > 2
        float falloff = SATURATE(1.0 - length(to_light) / lights[i].radius) * weights[2 * i + 1];
#else
        float falloff = 1.0;
#endif
        sum += lights[i].color * falloff * pow(max(dot(normal, halfway), 0.0), {n}.5 / roughness);
    }}
    return sum;
}}
"
        );
    }
    text + "void main() { pixel = texture(albedo, place.xy) * vec4(shade0(normalize(place)), 1.0); }"
}

pub fn race(harness: &Harness, gpu: &Gpu) -> Times {
    let fragment = fragment();
    let build = || Program::builder(gpu).vertex(VERTEX).fragment(&fragment).build().unwrap();
    let names = gpu.reflect(&build()).unwrap().uniforms;
    let gl = &**gpu.gl();
    let ours = contestant("ours", |()| drop(black_box(PlainUniforms::<Material>::new(gpu, &build()).unwrap())));
    // SAFETY: the context is current, and the program is linked.
    let raw = contestant("raw", |()| unsafe {
        let program = link(gl, VERTEX, &fragment);
        black_box(Vec::from_iter(names.iter().map(|uniform| gl.get_uniform_location(program, &uniform.name).unwrap())));
        gl.delete_program(program);
    });
    harness.race("program", &mut (), &mut [ours, raw])
}

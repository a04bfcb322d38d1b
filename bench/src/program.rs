//! Building a program and finding its plain uniforms, with the driver's cache of compiled shaders warm.

use crate::checks::link;
use crate::harness::{Harness, Times, contestant};
use layout_runtime::glow::HasContext;
use layout_runtime::{Gpu, PlainUniforms, Program, ProgramBuilder, Std140};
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

/// What a builder is given as its `header`, beside a `define` of `LIGHTS`.
const HEADER: &str = "#version 330\n#define SATURATE(x) clamp(x, 0.0, 1.0)\n";
const LIGHTS: u32 = 4;

const VERTEX: &str = "\
uniform mat4 model;
uniform mat4 view_projection;
in vec3 position;
out vec3 place;
void main() {
    place = (model * vec4(position, 1.0)).xyz;
    gl_Position = view_projection * vec4(place, 1.0);
}";

const DECLARATIONS: &str = "\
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

/// The whole text of a shader, with the header and the macro before `body`.
fn joined(body: &str) -> String {
    format!("{HEADER}#define LIGHTS {LIGHTS}\n{body}")
}

/// The builder is given whole texts.
pub fn race(harness: &Harness, gpu: &Gpu) -> Times {
    let vertex = joined(VERTEX);
    let fragment = joined(&fragment());
    beside_raw(harness, gpu, "program", || Program::builder(gpu).vertex(&vertex).fragment(&fragment))
}

/// The builder puts the texts together.
pub fn race_with_header(harness: &Harness, gpu: &Gpu) -> Times {
    let fragment = fragment();
    let builder = || Program::builder(gpu).vertex(VERTEX).fragment(&fragment).header(HEADER).define("LIGHTS", LIGHTS);
    beside_raw(harness, gpu, "program with a header", builder)
}

/// Raw glow is given texts that are already joined.
fn beside_raw(harness: &Harness, gpu: &Gpu, name: &str, builder: impl Fn() -> ProgramBuilder) -> Times {
    let vertex = joined(VERTEX);
    let fragment = joined(&fragment());
    let build = || builder().build().unwrap();
    let names = gpu.reflect(&build()).unwrap().uniforms;
    let gl = &**gpu.gl();
    let ours = contestant("ours", |()| drop(black_box(PlainUniforms::<Material>::new(gpu, &build()).unwrap())));
    // SAFETY: the context is current, and the program is linked.
    let raw = contestant("raw", |()| unsafe {
        let program = link(gl, &vertex, &fragment);
        black_box(Vec::from_iter(names.iter().map(|uniform| gl.get_uniform_location(program, &uniform.name).unwrap())));
        gl.delete_program(program);
    });
    harness.race(name, &mut (), &mut [ours, raw])
}

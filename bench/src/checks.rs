//! A warm draw with four blocks and two inputs, with the checks off and on. Some rows add plain uniforms and samplers.

use crate::harness::{Harness, Times, contestant};
use layout_runtime::glow::{self, HasContext};
use layout_runtime::*;

#[derive(Vertex, Clone, Copy)]
struct Point {
    position: [f32; 3],
    uv: [f32; 2],
}

#[derive(Std140)]
struct Part {
    matrix: [[f32; 4]; 4],
    shift: [f32; 4],
}

const BLOCKS: [&str; 4] = ["A", "B", "C", "D"];
const FRAGMENT: &str = "#version 430\nvoid main() {}";
const UNIFORMS: usize = 10;
const SAMPLERS: u32 = 4;

/// A program that also has plain uniforms and samplers, which are all set.
fn textured(gpu: &Gpu) -> Program {
    let mut declarations = String::from_iter((0..UNIFORMS).map(|index| format!("uniform vec4 value{index};")));
    declarations.extend((0..SAMPLERS).map(|unit| format!("uniform sampler2D map{unit};")));
    let mut sum = String::from_iter((0..UNIFORMS).map(|index| format!(" + value{index}")));
    sum.extend((0..SAMPLERS).map(|unit| format!(" + texture(map{unit}, gl_FragCoord.xy)")));
    let fragment = format!("#version 430\n{declarations} out vec4 pixel; void main() {{ pixel = {sum}; }}");
    let program = Program::builder(gpu).vertex(&vertex_shader()).fragment(&fragment).build().unwrap();
    (0..UNIFORMS).for_each(|index| program.set_uniform(&format!("value{index}"), &[1.0_f32; 4]).unwrap());
    let gl = gpu.gl();
    for unit in 0..SAMPLERS {
        program.set_uniform(&format!("map{unit}"), &unit).unwrap();
        // SAFETY: the context is current, and has the unit.
        unsafe {
            gl.active_texture(glow::TEXTURE0 + unit);
            gl.bind_texture(glow::TEXTURE_2D, gl.create_texture().ok());
            gl.tex_storage_2d(glow::TEXTURE_2D, 1, glow::RGBA8, 1, 1);
        }
    }
    program
}

fn vertex_shader() -> String {
    let declare = |name| format!("layout(std140) uniform {name} {{ mat4 matrix; vec4 shift; }} block{name};\n");
    let sum = BLOCKS.map(|name| format!("block{name}.matrix * vec4(position, uv.x) + block{name}.shift")).join(" + ");
    format!(
        "#version 430\n{}in vec3 position; in vec2 uv;\nvoid main() {{ gl_Position = {sum}; }}",
        BLOCKS.map(declare).concat()
    )
}

/// A program of the user's own.
pub fn link(gl: &glow::Context, vertex: &str, fragment: &str) -> glow::Program {
    // SAFETY: the context is current.
    unsafe {
        let program = gl.create_program().unwrap();
        for (ty, text) in [(glow::VERTEX_SHADER, vertex), (glow::FRAGMENT_SHADER, fragment)] {
            let shader = gl.create_shader(ty).unwrap();
            gl.shader_source(shader, text);
            gl.compile_shader(shader);
            assert!(gl.get_shader_compile_status(shader));
            gl.attach_shader(program, shader);
            gl.delete_shader(shader);
        }
        gl.link_program(program);
        assert!(gl.get_program_link_status(program));
        program
    }
}

pub fn race(harness: &Harness, gpu: &Gpu) -> [(&'static str, Times); 6] {
    let ours = Program::builder(gpu).vertex(&vertex_shader()).fragment(FRAGMENT).build().unwrap();
    let textured = textured(gpu);
    let points = VertexBuffer::new(gpu, &[Point { position: [0.0; 3], uv: [0.0; 2] }; 3]).unwrap();
    let parts = BLOCKS.map(|_| UniformBuffer::new(gpu, &Part { matrix: [[0.0; 4]; 4], shift: [0.0; 4] }).unwrap());
    let gl = &**gpu.gl();
    let bytes = ByteBuffer::new(gpu, &[0; 60]).unwrap();
    let floats =
        |name, len| bytes.attribute(name, Format::vector(Component::F32, len, Conversion::Exact).unwrap()).stride(20);
    let typed = || VertexArray::builder(gpu).vertices(&points);
    let described = VertexArray::builder(gpu).vertices(&floats("position", 3)).vertices(&floats("uv", 2).offset(12));
    let with = |builder: VertexArrayBuilder, program: glow::Program, checks| {
        for (binding, (part, name)) in (0..).zip(parts.iter().zip(BLOCKS)) {
            part.attach(program, name, binding).unwrap();
        }
        let array = builder.build(program).unwrap();
        gpu.check_draws(checks);
        // SAFETY: the program is linked.
        unsafe { gl.use_program(Some(program)) };
        // SAFETY: the array has three vertices.
        let raw = contestant("raw", |()| unsafe {
            gl.bind_vertex_array(Some(array.raw()));
            gl.draw_arrays(glow::TRIANGLES, 0, 3);
        });
        let ours = contestant("ours", |()| array.draw(Primitive::Triangles).unwrap());
        let times = harness.race("checks", &mut (), &mut [ours, raw]);
        gpu.check_draws(DrawChecks::Off);
        times
    };
    [
        ("`draw` with four blocks, checks off", with(typed(), ours.raw(), DrawChecks::Off)),
        ("the same, from a `ByteBuffer`", with(described, ours.raw(), DrawChecks::Off)),
        ("`draw` with four blocks, checks on", with(typed(), ours.raw(), DrawChecks::Strict)),
        (
            "the same, with your own `glow::Program`",
            with(typed(), link(gl, &vertex_shader(), FRAGMENT), DrawChecks::Strict),
        ),
        (
            "`draw` with four blocks, ten uniforms and four samplers, checks off",
            with(typed(), textured.raw(), DrawChecks::Off),
        ),
        ("the same, checks on", with(typed(), textured.raw(), DrawChecks::Strict)),
    ]
}

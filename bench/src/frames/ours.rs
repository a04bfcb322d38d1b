//! Each frame through this crate's objects.

use super::scenes::{self, Uniforms};
use super::turn::Turn;
use crate::reload::ShaderFile;
use layout_runtime::Primitive::Triangles;
use layout_runtime::*;
use std::hint::black_box;

/// Binds a framebuffer, and puts a new program in use.
fn start(turn: &Turn, uniforms: Uniforms) -> Program {
    turn.bind_framebuffer();
    let vertex = scenes::vertex_shader(uniforms);
    let program = Program::builder(&turn.gpu).vertex(&vertex).fragment(scenes::FRAGMENT_SHADER).build().unwrap();
    program.bind();
    program
}

fn triangle(gpu: &Gpu, program: &Program) -> VertexArray {
    VertexArray::builder(gpu).vertices(&VertexBuffer::new(gpu, &scenes::triangle()).unwrap()).build(program).unwrap()
}

pub fn plain_uniforms(turn: &Turn) -> f64 {
    with_plain_uniforms(turn, start(turn, Uniforms::Plain), |_| {})
}

/// The same with a program from a file, which is reloaded after the array and the uniforms are set up.
pub fn reloaded_plain_uniforms(turn: &Turn) -> f64 {
    turn.bind_framebuffer();
    let file = ShaderFile::new(scenes::vertex_shader(Uniforms::Plain));
    let program = Program::builder(&turn.gpu).file(file.path()).fragment(scenes::FRAGMENT_SHADER).build().unwrap();
    program.bind();
    with_plain_uniforms(turn, program, |program| file.edit_and_reload(program, 1))
}

fn with_plain_uniforms(turn: &Turn, mut program: Program, after_set_up: impl FnOnce(&mut Program)) -> f64 {
    let mesh = triangle(&turn.gpu, &program);
    let objects = scenes::objects();
    let uniforms = PlainUniforms::new(&turn.gpu, &program).unwrap();
    after_set_up(&mut program);
    turn.time(|| {
        for object in black_box(&objects) {
            uniforms.set(object).unwrap();
            mesh.draw(Triangles).unwrap();
        }
    })
}

pub fn uniform_stream(turn: &Turn, mode: StreamMode) -> f64 {
    let program = start(turn, Uniforms::Block);
    let mesh = triangle(&turn.gpu, &program);
    let objects = scenes::objects();
    let mut stream = UniformStream::with_mode(&turn.gpu, &objects[0], mode).unwrap();
    stream.attach(&program, "Object", 0).unwrap();
    turn.time(|| {
        for object in black_box(&objects) {
            stream.write(object).unwrap();
            mesh.draw(Triangles).unwrap();
        }
    })
}

pub fn uniform_array(turn: &Turn) -> f64 {
    let program = start(turn, Uniforms::Block);
    let mesh = triangle(&turn.gpu, &program);
    let objects = scenes::objects();
    let mut blocks = UniformArray::new(&turn.gpu, &objects).unwrap();
    blocks.attach(&program, "Object", 0).unwrap();
    turn.time(|| {
        blocks.write(black_box(&objects)).unwrap();
        for index in 0..objects.len() {
            blocks.bind(index, 0).unwrap();
            mesh.draw(Triangles).unwrap();
        }
    })
}

pub fn vertex_stream(turn: &Turn, mode: StreamMode) -> f64 {
    let program = start(turn, Uniforms::None);
    let batch = scenes::batch();
    let mut stream = VertexStream::with_mode(&turn.gpu, &batch, mode).unwrap();
    let mesh = VertexArray::builder(&turn.gpu).vertices(&stream).build(&program).unwrap();
    turn.time(|| {
        for _ in 0..scenes::BATCHES {
            stream.write(black_box(&batch)).unwrap();
            mesh.draw(Triangles).unwrap();
        }
    })
}

fn quads(turn: &Turn, program: &Program) -> VertexArray {
    let vertices = VertexBuffer::new(&turn.gpu, &scenes::quads()).unwrap();
    let indices = IndexBuffer::new(&turn.gpu, &scenes::quad_indices()).unwrap();
    VertexArray::builder(&turn.gpu).vertices(&vertices).indices(&indices).build(program).unwrap()
}

pub fn sprites(turn: &Turn) -> f64 {
    let program = start(turn, Uniforms::None);
    let mesh = quads(turn, &program);
    turn.time(|| {
        for _ in 0..scenes::SPRITE_DRAWS {
            mesh.draw_range(Triangles, 0..black_box(scenes::DRAWN_INDICES)).unwrap();
        }
    })
}

pub fn indirect(turn: &Turn) -> f64 {
    let program = start(turn, Uniforms::None);
    let mesh = quads(turn, &program);
    let commands = StorageBuffer::new(&turn.gpu, &scenes::commands()).unwrap();
    let all = field!(Vec<scenes::Command>);
    // SAFETY: each command draws one quad that the buffers hold.
    turn.time(|| unsafe { mesh.draw_indirect(Triangles, &commands, all, 0..black_box(scenes::OBJECTS)) }.unwrap())
}

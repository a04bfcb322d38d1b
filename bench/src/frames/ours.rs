//! Each frame through this crate's objects.

use super::scenes::{self, Uniforms};
use super::turn::Turn;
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
    let program = start(turn, Uniforms::Plain);
    let mesh = triangle(&turn.gpu, &program);
    let objects = scenes::objects();
    let uniforms = PlainUniforms::new(&turn.gpu, &program).unwrap();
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

pub fn sprites(turn: &Turn) -> f64 {
    let program = start(turn, Uniforms::None);
    let vertices = VertexBuffer::new(&turn.gpu, &scenes::quads()).unwrap();
    let indices = IndexBuffer::new(&turn.gpu, &scenes::quad_indices()).unwrap();
    let mesh = VertexArray::builder(&turn.gpu).vertices(&vertices).indices(&indices).build(&program).unwrap();
    turn.time(|| {
        for _ in 0..scenes::SPRITE_DRAWS {
            mesh.draw_range(Triangles, 0..black_box(scenes::DRAWN_INDICES)).unwrap();
        }
    })
}

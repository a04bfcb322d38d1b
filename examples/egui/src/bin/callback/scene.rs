//! What the callback draws.

use layout_runtime::{Error, Gpu, Primitive, Program, Vertex, VertexArray, VertexBuffer};

const HEADER: &str =
    if cfg!(target_family = "wasm") { "#version 300 es\nprecision highp float;" } else { "#version 330 core" };

#[derive(Vertex)]
struct Corner {
    position: [f32; 2],
}

pub struct Scene {
    program: Program,
    triangle: VertexArray,
}

impl Scene {
    pub fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Program::builder(gpu)
            .header(HEADER)
            .vertex("in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }")
            .fragment("out vec4 pixel; void main() { pixel = vec4(1, 0.5, 0, 1); }")
            .build()?;
        let corners = [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]].map(|position| Corner { position });
        let vertices = VertexBuffer::new(gpu, &corners)?;
        let triangle = VertexArray::builder(gpu).vertices(&vertices).build(&program)?;
        Ok(Self { program, triangle })
    }

    pub fn draw(&self) -> Result<(), Error> {
        self.program.bind();
        self.triangle.draw(Primitive::Triangles)
    }
}

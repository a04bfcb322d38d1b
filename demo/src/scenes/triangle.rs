//! A buffer for each attribute.

use super::Scene;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame};
use glam::{Mat4, Vec3};
use layout_runtime::{Error, Gpu, Primitive, Program, Vertex, VertexArray, VertexBuffer};

#[derive(Vertex)]
#[layout(shader("shaders/triangle.vert", partial))]
struct Position {
    position: [f32; 2],
}

#[derive(Vertex)]
#[layout(shader("shaders/triangle.vert", partial))]
struct Color {
    color: [f32; 3],
}

pub(super) struct Triangle {
    program: Program,
    array: VertexArray,
}

impl Scene for Triangle {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Glsl::V330.program(gpu, shader!("triangle.vert"), shader!("shade.frag"))?;
        let positions =
            VertexBuffer::new(gpu, &[[-0.9, -0.7], [0.9, -0.7], [0.0, 0.85]].map(|position| Position { position }))?;
        let colors =
            VertexBuffer::new(gpu, &[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|color| Color { color }))?;
        let array = VertexArray::builder(gpu).vertices(&positions).vertices(&colors).build(&program)?;
        Ok(Self { program, array })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        let model_view = Mat4::from_translation(Vec3::NEG_Z * 2.5) * Mat4::from_rotation_y(frame.time);
        self.program.bind();
        self.program.set_uniform("transform", &(frame.projection() * model_view))?;
        self.array.draw(Primitive::Triangles)
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.vertices::<Position>(&self.program, &self.array, 0)?;
        audit.vertices::<Color>(&self.program, &self.array, 0)
    }
}

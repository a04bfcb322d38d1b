//! An indexed, depth-tested cube from one buffer of position, normal and colour.

use super::Scene;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame, meshes::Mesh};
use layout_runtime::{Error, Gpu, IndexBuffer, Primitive, Program, Vertex, VertexArray, VertexBuffer};

#[derive(Vertex)]
#[layout(shader = "shaders/interleaved.vert")]
struct CubeVertex {
    position: [f32; 3],
    normal: [f32; 3],
    #[layout(normalized)]
    color: [u8; 4],
}

const FACE_COLORS: [[u8; 4]; 6] = [
    [240, 80, 60, 255],
    [60, 220, 220, 255],
    [110, 220, 90, 255],
    [220, 90, 220, 255],
    [70, 130, 250, 255],
    [240, 210, 70, 255],
];

pub(super) struct Interleaved {
    program: Program,
    cube: VertexArray,
}

impl Scene for Interleaved {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Glsl::V330.program(gpu, shader!("interleaved.vert"), shader!("shade.frag"))?;
        let mesh = Mesh::cube();
        let vertices = mesh.points.iter().enumerate().map(|(index, point)| CubeVertex {
            position: point.position.into(),
            normal: point.normal.into(),
            color: FACE_COLORS[index / 4],
        });
        let vertices = VertexBuffer::new(gpu, &vertices.collect::<Vec<_>>())?;
        let indices = IndexBuffer::new(gpu, &mesh.indices)?;
        let cube = VertexArray::builder(gpu).vertices(&vertices).indices(&indices).build(&program)?;
        Ok(Self { program, cube })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        self.program.bind();
        self.program.set_uniform("transform", &(frame.projection() * frame.orbit(5.5)))?;
        self.cube.draw(Primitive::Triangles)
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.vertices::<CubeVertex>(&self.program, &self.cube, 0)
    }
}

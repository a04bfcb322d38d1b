//! An indexed, depth-tested cube from one buffer of position, normal and colour.

use super::Scene;
use crate::glsl::{Glsl, SHOW_SHADE};
use crate::{Audit, Frame, meshes::Mesh};
use layout_runtime::{Error, Gpu, IndexBuffer, Primitive, Program, Vertex, VertexArray, VertexBuffer};

#[derive(Vertex)]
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

const VERTEX: &str = "
uniform mat4 transform;
in vec3 position;
in vec3 normal;
in vec4 color;
out vec3 shade;
void main() {
    shade = color.rgb * (0.7 + 0.3 * dot(normal, vec3(0.36, 0.8, 0.48)));
    gl_Position = transform * vec4(position, 1.0);
}";

pub(super) struct Interleaved {
    program: Program,
    cube: VertexArray,
}

impl Scene for Interleaved {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let (program, mesh) = (Glsl::V330.program(gpu, VERTEX, SHOW_SHADE)?, Mesh::cube());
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

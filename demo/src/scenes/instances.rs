//! 10,000 cubes in one draw: packed normals for each vertex, and a streamed mat4 for each instance.

use super::Scene;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame, meshes::Mesh};
use glam::{Mat4, Quat, U8Vec3, Vec3, vec2, vec3};
use layout_runtime::{
    Error, Gpu, IndexBuffer, Int2_10_10_10, Primitive, Program, Vertex, VertexArray, VertexBuffer, VertexStream,
};

#[derive(Vertex)]
#[layout(shader("shaders/instances.vert", partial))]
struct Corner {
    position: Vec3,
    #[layout(normalized)]
    normal: Int2_10_10_10,
}

#[derive(Vertex)]
#[layout(shader("shaders/instances.vert", partial))]
struct Cube {
    model: Mat4,
    #[layout(normalized)]
    tint: U8Vec3,
}

const SIDE: u16 = 100;

/// Cube `index` of a field that ripples out from its middle.
fn cube(index: u16, time: f32) -> Cube {
    let cell = vec2((index % SIDE).into(), (index / SIDE).into()) / f32::from(SIDE - 1);
    let place = (cell - 0.5) * f32::from(SIDE);
    let wave = (place.length() * 0.3 - 2.0 * time).cos() / (1.0 + place.length() * 0.06);
    Cube {
        model: Mat4::from_scale_rotation_translation(
            Vec3::splat(0.38),
            Quat::from_rotation_y(wave),
            vec3(place.x, 8.0 + 7.0 * wave, place.y),
        ),
        tint: (vec3(0.15 + 0.85 * cell.x, 0.55 + 0.45 * wave, 0.15 + 0.85 * cell.y) * 255.0).as_u8vec3(),
    }
}

pub(super) struct Instances {
    program: Program,
    cubes: VertexStream<Cube>,
    array: VertexArray,
}

impl Scene for Instances {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Glsl::V330.program(gpu, shader!("instances.vert"), shader!("shade.frag"))?;
        let mesh = Mesh::cube();
        let corners = mesh.points.iter().map(|point| Corner {
            position: point.position,
            normal: Int2_10_10_10::from_normalized(point.normal.extend(0.0).into()),
        });
        let cubes = VertexStream::new(gpu, &[])?;
        let array = VertexArray::builder(gpu)
            .vertices(&VertexBuffer::new(gpu, &corners.collect::<Vec<_>>())?)
            .instances(&cubes, 1)
            .indices(&IndexBuffer::new(gpu, &mesh.indices)?)
            .build(&program)?;
        Ok(Self { program, cubes, array })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        self.cubes.write(&(0..SIDE * SIDE).map(|index| cube(index, frame.time)).collect::<Vec<_>>())?;
        self.program.bind();
        self.program.set_uniform("transform", &(frame.projection() * frame.orbit(150.0)))?;
        self.array.draw(Primitive::Triangles)
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.vertices::<Corner>(&self.program, &self.array, 0)?;
        audit.vertices::<Cube>(&self.program, &self.array, 1)
    }
}

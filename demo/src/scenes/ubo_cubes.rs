//! Four programs that share one uniform buffer at binding 0.

use super::Scene;
use crate::meshes::{Mesh, SurfacePoint};
use crate::{Audit, Frame, glsl::Glsl};
use glam::{Mat4, Vec3, vec3};
use layout_runtime::{Error, Gpu, Primitive, Program, Std140, UniformBuffer, VertexArray, field};

#[derive(Std140)]
struct Matrices {
    projection: Mat4,
    view: Mat4,
}

const VERTEX: &str = "
layout(std140) uniform Matrices { mat4 projection; mat4 view; };
uniform mat4 model;
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
out float light;
void main() {
    light = 0.65 + 0.35 * dot(mat3(model) * normal, vec3(0.36, 0.8, 0.48));
    gl_Position = projection * view * model * vec4(position, 1.0);
}";

/// Each cube's colour, as GLSL, and its place.
const CUBES: [(&str, Vec3); 4] = [
    ("1, 0, 0", vec3(-2.2, 2.0, 0.0)),
    ("0, 1, 0", vec3(2.2, 2.0, 0.0)),
    ("0, 0, 1", vec3(-2.2, -2.0, 0.0)),
    ("1, 1, 0", vec3(2.2, -2.0, 0.0)),
];

pub(super) struct UboCubes {
    programs: Vec<Program>,
    matrices: UniformBuffer<Matrices>,
    cube: VertexArray,
}

impl Scene for UboCubes {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let painter = |(color, _)| {
            let fragment =
                format!("in float light; out vec4 pixel; void main() {{ pixel = vec4(vec3({color}) * light, 1); }}");
            Glsl::V330.program(gpu, VERTEX, &fragment)
        };
        let programs = CUBES.into_iter().map(painter).collect::<Result<Vec<_>, _>>()?;
        let matrices = UniformBuffer::new(gpu, &Matrices { projection: Mat4::ZERO, view: Mat4::ZERO })?;
        let cube = Mesh::cube().upload(gpu, &programs[0])?;
        for program in &programs {
            matrices.attach(program, "Matrices", 0)?;
            cube.verify(program)?;
        }
        Ok(Self { programs, matrices, cube })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        let view = Mat4::from_translation(Vec3::NEG_Z * 11.0) * Mat4::from_rotation_y(0.4 * frame.time.sin());
        self.matrices.set(field!(Matrices, projection), &frame.projection())?;
        self.matrices.set(field!(Matrices, view), &view)?;
        for (program, (_, place)) in self.programs.iter().zip(CUBES) {
            program.bind();
            program.set_uniform("model", &(Mat4::from_translation(place) * frame.orbit(0.0)))?;
            self.cube.draw(Primitive::Triangles)?;
        }
        Ok(())
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.uniform_block::<Matrices>(&self.programs[0], "Matrices")?;
        audit.vertices::<SurfacePoint>(&self.programs[0], &self.cube, 0)
    }
}

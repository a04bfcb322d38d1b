//! Four programs that share one uniform buffer at binding 0. The structs are made from the shader.

use super::Scene;
use crate::glsl::Glsl;
use crate::meshes::{Mesh, SurfacePoint};
use crate::{Audit, Frame};
use cubes::{Matrices, Uniforms};
use glam::{Mat4, Vec3, vec3};
use layout_runtime::{Error, Gpu, PlainUniforms, Primitive, Program, UniformBuffer, VertexArray, field};

mod cubes {
    layout_runtime::shader_types!("shaders/cubes.vert", "shaders/cubes.frag", math = glam, program);
}

/// Each cube's colour, as GLSL, and its place.
const CUBES: [(&str, Vec3); 4] = [
    ("1, 0, 0", vec3(-2.2, 2.0, 0.0)),
    ("0, 1, 0", vec3(2.2, 2.0, 0.0)),
    ("0, 0, 1", vec3(-2.2, -2.0, 0.0)),
    ("1, 1, 0", vec3(2.2, -2.0, 0.0)),
];

pub(super) struct UboCubes {
    programs: Vec<Program>,
    uniforms: Vec<PlainUniforms<Uniforms>>,
    matrices: UniformBuffer<Matrices>,
    cube: VertexArray,
}

impl Scene for UboCubes {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let painter = |(color, _)| cubes::program(gpu).header(&Glsl::V330.header(gpu)).define("COLOR", color).build();
        let programs = CUBES.into_iter().map(painter).collect::<Result<Vec<_>, _>>()?;
        let matrices = UniformBuffer::new(gpu, &Matrices::default())?;
        let uniforms = programs.iter().map(|program| PlainUniforms::new(gpu, program)).collect::<Result<_, _>>()?;
        let cube = Mesh::cube().upload(gpu, &programs[0])?;
        for program in &programs {
            matrices.attach(program, "Matrices", 0)?;
            cube.verify(program)?;
        }
        Ok(Self { programs, uniforms, matrices, cube })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        let view = Mat4::from_translation(Vec3::NEG_Z * 11.0) * Mat4::from_rotation_y(0.4 * frame.time.sin());
        self.matrices.set(field!(Matrices, projection), &frame.projection())?;
        self.matrices.set(field!(Matrices, view), &view)?;
        for ((program, uniforms), (_, place)) in self.programs.iter().zip(&self.uniforms).zip(CUBES) {
            program.bind();
            uniforms.set(&Uniforms { model: Mat4::from_translation(place) * frame.orbit(0.0) })?;
            self.cube.draw(Primitive::Triangles)?;
        }
        Ok(())
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.uniform_block::<Matrices>(&self.programs[0], "Matrices")?;
        audit.vertices::<SurfacePoint>(&self.programs[0], &self.cube, 0)
    }
}

//! Per-vertex diffuse light, from a block with the members that std140 pads most: vec3 and mat3.
//! The other three quarters of the picture are in `torus_lights`.

use super::{Scene, torus_lights::LitTori};
use crate::glsl::{Glsl, shader};
use crate::meshes::{Mesh, SurfacePoint};
use crate::{Audit, Frame};
use glam::{Mat3, Mat4, Vec3, Vec4, vec3, vec4};
use layout_runtime::{Error, Gpu, Primitive, Program, Std140, UniformBuffer, VertexArray};

#[derive(Std140, Default)]
#[layout(shader = "shaders/diffuse.vert")]
pub(super) struct Diffuse {
    pub model_view: Mat4,
    pub projection: Mat4,
    /// In eye space.
    pub light_position: Vec4,
    pub kd: Vec3,
    pub ld: Vec3,
    pub normal_matrix: Mat3,
}

impl Diffuse {
    pub(super) fn at(frame: &Frame<'_>) -> Self {
        let turn = Mat4::from_rotation_y(0.5 * frame.time) * Mat4::from_rotation_x(-0.8);
        let model_view = Mat4::from_translation(Vec3::NEG_Z * 2.8) * turn;
        Self {
            model_view,
            projection: frame.projection(),
            light_position: vec4(3.0, 4.0, 2.0, 1.0),
            kd: vec3(0.9, 0.5, 0.3),
            ld: vec3(1.0, 0.95, 0.9),
            normal_matrix: Mat3::from_mat4(model_view).inverse().transpose(),
        }
    }
}

pub(super) struct Torus {
    program: Program,
    block: UniformBuffer<Diffuse>,
    torus: VertexArray,
    others: LitTori,
}

impl Scene for Torus {
    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Glsl::V330.program(gpu, shader!("diffuse.vert"), shader!("shade.frag"))?;
        let block = UniformBuffer::new(gpu, &Diffuse::default())?;
        block.attach(&program, "Diffuse", 0)?;
        let torus = Mesh::torus(128, 64).upload(gpu, &program)?;
        Ok(Self { program, block, torus, others: LitTori::new(gpu)? })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        let diffuse = Diffuse::at(frame);
        self.block.write(&diffuse)?;
        self.program.bind();
        frame.use_quarter(0);
        self.torus.draw(Primitive::Triangles)?;
        self.others.draw(frame, &diffuse)
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.uniform_block::<Diffuse>(&self.program, "Diffuse")?;
        audit.vertices::<SurfacePoint>(&self.program, &self.torus, 0)?;
        self.others.audit(audit)
    }
}

//! Per-vertex diffuse light, from a block with the members that std140 pads most: vec3 and mat3.
//! The other three quarters of the picture are in `torus_lights`.

use super::{Scene, torus_lights::LitTori};
use crate::meshes::{Mesh, SurfacePoint};
use crate::{Audit, Frame, glsl::Glsl};
use glam::{Mat3, Mat4, Vec3, Vec4, vec3, vec4};
use layout_runtime::{Error, Gpu, Primitive, Program, Std140, UniformBuffer, VertexArray};

#[derive(Std140, Default)]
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

pub(super) const VERTEX: &str = "
layout(std140) uniform Diffuse {
    mat4 ModelView;
    mat4 Projection;
    vec4 LightPosition;
    vec3 Kd;
    vec3 Ld;
    mat3 NormalMatrix;
};
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
out Lit { vec3 shade; } lit;
void main() {
    vec4 eye = ModelView * vec4(position, 1.0);
    vec3 n = normalize(NormalMatrix * normal);
    vec3 s = normalize(vec3(LightPosition - eye));
    lit.shade = Ld * Kd * max(dot(s, n), 0.0);
    gl_Position = Projection * eye;
}";

const FRAGMENT: &str = "in Lit { vec3 shade; } lit; out vec4 pixel; void main() { pixel = vec4(lit.shade, 1.0); }";

pub(super) struct Torus {
    program: Program,
    block: UniformBuffer<Diffuse>,
    torus: VertexArray,
    others: LitTori,
}

impl Scene for Torus {
    fn glsl() -> Glsl {
        Glsl::InterfaceBlocks
    }

    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Self::glsl().program(gpu, VERTEX, FRAGMENT)?;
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

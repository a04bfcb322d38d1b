//! A torus in per-vertex diffuse light. The other three quarters of the picture are in `lit`.

mod diffuse;
mod lit;

pub(super) use diffuse::Diffuse;

use super::Scene;
use crate::glsl::{Glsl, shader};
use crate::meshes::{Mesh, SurfacePoint};
use crate::{Audit, Frame};
use layout_runtime::{Error, Gpu, Primitive, Program, UniformBuffer, VertexArray};
use lit::LitTori;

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

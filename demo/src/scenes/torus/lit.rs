//! Ambient, diffuse and specular light from an array of structs: smooth, cut open, and flat.

use super::diffuse::Diffuse;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame, meshes::Mesh};
use glam::{Mat3, Mat4, Vec3, vec3};
use layout_runtime::{Error, Gpu, Primitive, Program, Std140, UniformBuffer, VertexArray, field};

#[derive(Std140, Default)]
#[layout(shader = "shaders/lights.glsl")]
struct Light {
    place: Vec3,
    ambient: f32,
    color: Vec3,
}

#[derive(Std140, Default)]
#[layout(shader = "shaders/lights.glsl")]
struct Shading {
    model_view: Mat4,
    projection: Mat4,
    normal_matrix: Mat3,
    lights: [Light; 2],
    front_color: Vec3,
    shininess: f32,
    back_color: Vec3,
    cut_open: bool,
}

pub(super) struct LitTori {
    smooth: Program,
    flat: Program,
    block: UniformBuffer<Shading>,
    fine: VertexArray,
    coarse: VertexArray,
}

impl LitTori {
    pub(super) fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = |qualifier| {
            let builder = Glsl::V330.builder(gpu).define("QUALIFIER", qualifier).header(shader!("lights.glsl"));
            builder.vertex(shader!("lights.vert")).fragment(shader!("lights.frag")).build()
        };
        let smooth = program("smooth")?;
        let flat = program("flat")?;
        let block = UniformBuffer::new(gpu, &Shading::default())?;
        block.attach(&smooth, "Shading", 1)?;
        block.attach(&flat, "Shading", 1)?;
        let fine = Mesh::torus(128, 64).upload(gpu, &smooth)?;
        let coarse = Mesh::torus(24, 12).upload(gpu, &flat)?;
        Ok(Self { smooth, flat, block, fine, coarse })
    }

    pub(super) fn draw(&mut self, frame: &Frame<'_>, pose: &Diffuse) -> Result<(), Error> {
        self.block.write(&Shading {
            model_view: pose.model_view,
            projection: pose.projection,
            normal_matrix: pose.normal_matrix,
            lights: [
                Light { place: pose.light_position.truncate(), ambient: 0.12, color: vec3(0.9, 0.85, 0.8) },
                Light { place: vec3(-5.0, -1.5, 0.0), ambient: 0.05, color: vec3(0.25, 0.35, 0.6) },
            ],
            front_color: pose.kd,
            shininess: 40.0,
            back_color: vec3(0.1, 0.75, 0.7),
            cut_open: false,
        })?;
        let tori =
            [(&self.smooth, &self.fine, false), (&self.smooth, &self.fine, true), (&self.flat, &self.coarse, false)];
        for (quarter, (program, torus, cut_open)) in (1..).zip(tori) {
            self.block.set(field!(Shading, cut_open), &cut_open)?;
            frame.use_quarter(quarter);
            program.bind();
            torus.draw(Primitive::Triangles)?;
        }
        Ok(())
    }

    pub(super) fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.uniform_block::<Shading>(&self.smooth, "Shading")
    }
}

//! Ambient, diffuse and specular light from an array of structs: smooth, cut open, and flat.

use super::torus::Diffuse;
use crate::{Audit, Frame, glsl::Glsl, meshes::Mesh};
use glam::{Mat3, Mat4, Vec3, vec3};
use layout_runtime::{Error, Gpu, Primitive, Program, Std140, UniformBuffer, VertexArray, field, std140};

#[derive(Std140, Default)]
struct Light {
    place: Vec3,
    ambient: f32,
    color: Vec3,
}

#[derive(Std140, Default)]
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

/// `QUALIFIER` is `smooth` or `flat`.
const SURFACE: &str = "Surface { vec3 model; QUALIFIER vec3 eye; QUALIFIER vec3 normal; } surface;";

const VERTEX: &str = "
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
void main() {
    surface.model = position;
    surface.eye = vec3(model_view * vec4(position, 1.0));
    surface.normal = normal_matrix * normal;
    gl_Position = projection * vec4(surface.eye, 1.0);
}";

const FRAGMENT: &str = "
out vec4 pixel;
void main() {
    if (cut_open && surface.model.z > 0.05 && surface.model.x > -0.2) discard;
    vec3 n = normalize(gl_FrontFacing ? surface.normal : -surface.normal);
    vec3 base = gl_FrontFacing ? front_color : back_color;
    vec3 sum = vec3(0.0);
    for (int i = 0; i < lights.length(); i++) {
        vec3 s = normalize(lights[i].place - surface.eye);
        float diffuse = max(dot(s, n), 0.0);
        float specular = diffuse > 0.0 ? pow(max(dot(reflect(-s, n), normalize(-surface.eye)), 0.0), shininess) : 0.0;
        sum += lights[i].color * (base * (lights[i].ambient + diffuse) + specular);
    }
    pixel = vec4(sum, 1.0);
}";

pub(super) struct LitTori {
    smooth: Program,
    flat: Program,
    block: UniformBuffer<Shading>,
    fine: VertexArray,
    coarse: VertexArray,
}

impl LitTori {
    pub(super) fn new(gpu: &Gpu) -> Result<Self, Error> {
        // Here the declaration comes from the struct, so it is written only once.
        let declaration = std140::glsl::<Shading>()?;
        let program = |qualifier| {
            let surface = SURFACE.replace("QUALIFIER", qualifier);
            Glsl::InterfaceBlocks.program(
                gpu,
                &format!("{declaration}out {surface}{VERTEX}"),
                &format!("{declaration}in {surface}{FRAGMENT}"),
            )
        };
        let (smooth, flat) = (program("smooth")?, program("flat")?);
        let block = UniformBuffer::new(gpu, &Shading::default())?;
        block.attach(&smooth, "Shading", 1)?;
        block.attach(&flat, "Shading", 1)?;
        let (fine, coarse) = (Mesh::torus(128, 64).upload(gpu, &smooth)?, Mesh::torus(24, 12).upload(gpu, &flat)?);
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

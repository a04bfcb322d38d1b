//! All the positions, then all the colours, in one buffer. GLSL 150 has no location qualifiers, so
//! the locations are found by name.

use super::Scene;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame, meshes::grid_indices};
use glam::{Vec2, Vec3, vec2, vec3};
use layout_runtime::{Error, Gpu, IndexBuffer, Primitive, Program, SharedBuffer, Vertex, VertexArray};

#[derive(Vertex)]
#[layout(shader("shaders/terrain.vert", partial))]
struct Position {
    position: Vec3,
}

#[derive(Vertex)]
#[layout(shader("shaders/terrain.vert", partial))]
struct Color {
    color: Vec3,
}

const SIDE: u16 = 192;

/// An island: one mountain, roughened by ever finer waves. The sea is at 0.
fn height(place: Vec2) -> f32 {
    let ripple = |octave: i32| {
        let turned = Vec2::from_angle(1.1 * octave as f32).rotate(place);
        let scale = 1.9_f32.powi(octave);
        (turned.x * 3.5 * scale + octave as f32).sin() * (turned.y * 3.0 * scale + 1.0).cos() / scale
    };
    let mountain = (-3.0 * place.length_squared()).exp();
    (0.62 * mountain - 0.1 + (0.04 + 0.13 * mountain) * (0..6).map(ripple).sum::<f32>()).max(0.0)
}

fn color(place: Vec2) -> Vec3 {
    let level = height(place);
    let step = 0.01;
    let normal = vec3(level - height(place + step * Vec2::X), step, level - height(place + step * Vec2::Y)).normalize();
    let bands =
        [(0.0, vec3(0.85, 0.78, 0.5)), (0.02, vec3(0.25, 0.6, 0.2)), (0.22, vec3(0.5, 0.42, 0.36)), (0.42, Vec3::ONE)];
    let ground = bands
        .iter()
        .fold(vec3(0.1, 0.35, 0.7), |below, &(from, band)| below.lerp(band, ((level - from) * 40.0).clamp(0.0, 1.0)));
    ground * (0.35 + 0.65 * normal.dot(vec3(0.0, 0.7, 0.7)).max(0.0))
}

pub(super) struct Terrain {
    program: Program,
    array: VertexArray,
}

impl Scene for Terrain {
    fn glsl() -> Glsl {
        Glsl::V150
    }

    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let program = Self::glsl().program(gpu, shader!("terrain.vert"), shader!("shade.frag"))?;
        let places = (0..SIDE * SIDE)
            .map(|index| vec2((index % SIDE).into(), (index / SIDE).into()) / f32::from(SIDE - 1) * 2.0 - 1.0);
        let (positions, colors): (Vec<_>, Vec<_>) = places
            .map(|place| (Position { position: vec3(place.x, height(place), place.y) }, Color { color: color(place) }))
            .unzip();

        let buffer = SharedBuffer::new(gpu)?;
        let array = VertexArray::builder(gpu)
            .vertices(&buffer.vertices(&positions)?)
            .vertices(&buffer.vertices(&colors)?)
            .indices(&IndexBuffer::new(gpu, &grid_indices(SIDE, SIDE))?)
            .build(&program)?;
        Ok(Self { program, array })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        self.program.bind();
        self.program.set_uniform("transform", &(frame.projection() * frame.orbit(2.9)))?;
        self.array.draw(Primitive::Triangles)
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.vertices::<Position>(&self.program, &self.array, 0)?;
        audit.vertices::<Color>(&self.program, &self.array, 0)
    }
}

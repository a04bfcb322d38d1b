//! A std430 buffer that a compute shader advances, and that is then the vertex buffer of points which look
//! and overlap like spheres.

use super::Scene;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame};
use glam::{Mat4, Vec2, Vec3, vec3};
use layout_runtime::{Error, Gpu, PlainUniforms, Primitive, Program, Std140, Std430, StorageBuffer, VertexArray};

#[derive(Std430)]
#[layout(shader = "shaders/particles.comp")]
struct Particle {
    position: Vec3,
    /// Negative until it is launched.
    age: f32,
    velocity: Vec3,
    launch: Vec3,
    color: Vec3,
}

#[derive(Std430)]
#[layout(shader = "shaders/particles.comp")]
struct Fountain {
    lifetime: f32,
    particles: Vec<Particle>,
}

#[derive(Std140)]
#[layout(shader("shaders/particles.vert", "shaders/particles.frag", uniforms))]
struct View {
    projection: Mat4,
    view: Mat4,
    /// Of the picture, in pixels.
    height: f32,
    radius: f32,
}

const GROUP: usize = 64;
const COUNT: usize = 24 * GROUP;
const LIFETIME: f32 = 3.0;
const TICK: f32 = 1.0 / 60.0;

fn particle(rng: &mut fastrand::Rng) -> Particle {
    let spread = rng.f32();
    let sideways = Vec2::from_angle(rng.f32() * std::f32::consts::TAU) * (0.2 + 0.6 * spread);
    let launch = vec3(sideways.x, 4.4 - 0.9 * spread, sideways.y);
    let color = vec3(1.0, 0.75, 0.2).lerp(vec3(0.2, 0.55, 1.0), spread);
    Particle { position: Vec3::ZERO, age: -LIFETIME * rng.f32(), velocity: launch, launch, color }
}

pub(super) struct Particles {
    advance: Program,
    paint: Program,
    view: PlainUniforms<View>,
    /// Kept so that it stays attached.
    _fountain: StorageBuffer<Fountain>,
    points: VertexArray,
    /// Starts a lifetime early, so that the first frame has a full fountain.
    clock: f32,
}

impl Scene for Particles {
    fn glsl() -> Glsl {
        Glsl::V430
    }

    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let advance = Self::glsl().builder(gpu).compute(shader!("particles.comp")).build()?;
        let paint = Self::glsl().program(gpu, shader!("particles.vert"), shader!("particles.frag"))?;
        let mut rng = fastrand::Rng::with_seed(7);
        let particles = (0..COUNT).map(|_| particle(&mut rng)).collect();
        let fountain = StorageBuffer::new(gpu, &Fountain { lifetime: LIFETIME, particles })?;
        fountain.attach(&advance, "Fountain", 0)?;
        advance.set_uniform("tick", &TICK)?;
        gpu.verify_bindings(&advance)?;
        let view = PlainUniforms::new(gpu, &paint)?;
        let points = VertexArray::builder(gpu).vertices(&fountain).build(&paint)?;
        Ok(Self { advance, paint, view, _fountain: fountain, points, clock: -LIFETIME })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        // After a long pause, one lifetime is enough to catch up.
        self.clock = self.clock.max(frame.time - LIFETIME);
        for _ in 0..((frame.time - self.clock) / TICK) as usize {
            self.advance.dispatch([(COUNT / GROUP) as u32, 1, 1])?;
            self.clock += TICK;
        }
        self.paint.bind();
        let view = frame.orbit(5.4) * Mat4::from_translation(Vec3::NEG_Y * 0.7);
        self.view.set(&View {
            projection: frame.projection(),
            view,
            height: frame.size.height as f32,
            radius: 0.045,
        })?;
        self.points.draw(Primitive::Points)
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.storage_block::<Fountain>(&self.advance, "Fountain")
    }
}

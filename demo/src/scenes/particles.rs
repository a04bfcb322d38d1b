//! A std430 buffer that a compute shader advances, drawn as points that look and overlap like spheres.

use super::Scene;
use crate::{Audit, Frame, glsl::Glsl};
use glam::{Mat4, Vec2, Vec3, vec3};
use layout_runtime::{Error, Gpu, Primitive, Program, Std430, StorageBuffer, VertexArray, std430};

#[derive(Std430)]
struct Particle {
    position: Vec3,
    /// Negative until it is launched.
    age: f32,
    velocity: Vec3,
    launch: Vec3,
    color: Vec3,
}

#[derive(Std430)]
struct Fountain {
    lifetime: f32,
    particles: Vec<Particle>,
}

const GROUP: usize = 64;
const COUNT: usize = 24 * GROUP;
const LIFETIME: f32 = 3.0;
const TICK: f32 = 1.0 / 60.0;

const COMPUTE: &str = "
layout(local_size_x = 64) in;
uniform float tick;
void main() {
    Particle p = particles[gl_GlobalInvocationID.x];
    p.age += tick;
    if (p.age > lifetime) { p.age -= lifetime; p.position = vec3(0.0); p.velocity = p.launch; }
    if (p.age > 0.0) { p.velocity.y -= 4.0 * tick; p.position += p.velocity * tick; }
    if (p.position.y < 0.0) { p.position.y = 0.0; p.velocity *= vec3(0.8, -0.35, 0.8); }
    particles[gl_GlobalInvocationID.x] = p;
}";

const COMMON: &str = "uniform mat4 projection; const float radius = 0.045;\n";

const VERTEX: &str = "
uniform mat4 view;
uniform float height;
flat out vec3 center;
flat out vec3 color;
void main() {
    center = vec3(view * vec4(particles[gl_VertexID].position, 1.0));
    color = particles[gl_VertexID].color;
    gl_Position = projection * vec4(center, 1.0);
    gl_PointSize = height * projection[1][1] * radius / -center.z;
}";

const FRAGMENT: &str = "
flat in vec3 center;
flat in vec3 color;
out vec4 pixel;
void main() {
    vec2 disc = (gl_PointCoord * 2.0 - 1.0) * vec2(1.0, -1.0);
    if (dot(disc, disc) > 1.0) discard;
    vec3 n = vec3(disc, sqrt(1.0 - dot(disc, disc)));
    vec4 clip = projection * vec4(center + radius * n, 1.0);
    gl_FragDepth = clip.z / clip.w * 0.5 + 0.5;
    float light = max(dot(n, vec3(0.36, 0.48, 0.8)), 0.0);
    pixel = vec4(color * (0.25 + 0.75 * light) + 0.5 * pow(light, 30.0), 1.0);
}";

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
    fountain: StorageBuffer<Fountain>,
    points: VertexArray,
    /// Starts a lifetime early, so that the first frame has a full fountain.
    clock: f32,
}

impl Scene for Particles {
    fn glsl() -> Glsl {
        Glsl::V430
    }

    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let (block, mut rng) = (std430::glsl::<Fountain>()?, fastrand::Rng::with_seed(7));
        let advance = Program::builder(gpu).compute(&Self::glsl().text(gpu, &format!("{block}{COMPUTE}"))).build()?;
        let paint = Self::glsl().program(gpu, &format!("{block}{COMMON}{VERTEX}"), &format!("{COMMON}{FRAGMENT}"))?;
        let particles = (0..COUNT).map(|_| particle(&mut rng)).collect();
        let fountain = StorageBuffer::new(gpu, &Fountain { lifetime: LIFETIME, particles })?;
        fountain.attach(&advance, "Fountain", 0)?;
        fountain.attach(&paint, "Fountain", 0)?;
        advance.set_uniform("tick", &TICK)?;
        let points = VertexArray::builder(gpu).build(&paint)?;
        Ok(Self { advance, paint, fountain, points, clock: -LIFETIME })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        // After a long pause, one lifetime is enough to catch up.
        self.clock = self.clock.max(frame.time - LIFETIME);
        for _ in 0..((frame.time - self.clock) / TICK) as usize {
            self.advance.dispatch([(COUNT / GROUP) as u32, 1, 1])?;
            self.clock += TICK;
        }
        self.paint.bind();
        self.paint.set_uniform("projection", &frame.projection())?;
        self.paint.set_uniform("view", &(frame.orbit(5.4) * Mat4::from_translation(Vec3::NEG_Y * 0.7)))?;
        self.paint.set_uniform("height", &(frame.size.height as f32))?;
        self.points.draw_range(Primitive::Points, 0..self.fountain.runtime_len())
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.storage_block::<Fountain>(&self.advance, "Fountain")
    }
}

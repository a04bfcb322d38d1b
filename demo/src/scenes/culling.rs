//! A field of meshes in one pool, of which only those are drawn that a viewer in its middle can see. On the left a
//! compute shader chooses them, for one indirect draw. On the right the processor does, with a draw for each.

use super::Scene;
use crate::glsl::{Glsl, shader};
use crate::{Audit, Frame, meshes::Mesh};
use glam::{Mat4, Quat, Vec3, vec3};
use layout_runtime::Primitive::Triangles;
use layout_runtime::{
    Error, Gpu, IndexBuffer, Program, Std430, StorageBuffer, Vertex, VertexArray, VertexBuffer, field,
};

#[derive(Vertex)]
#[layout(shader = "shaders/interleaved.vert")]
struct Corner {
    position: Vec3,
    normal: Vec3,
    #[layout(normalized)]
    color: [u8; 4],
}

/// GL's five integers, and then the sphere around the mesh.
#[derive(Std430, Clone)]
#[layout(shader = "shaders/culling.comp")]
struct Command {
    count: u32,
    instance_count: u32,
    first_index: u32,
    base_vertex: i32,
    base_instance: u32,
    radius: f32,
    center: Vec3,
}

#[derive(Std430)]
#[layout(shader = "shaders/culling.comp")]
struct Queue {
    groups: [u32; 3],
    commands: Vec<Command>,
}

/// The meshes in each row and column, and the invocations in each work group.
const SIDE: u8 = 16;
const RADIUS: f32 = 0.55;

pub(super) struct Culling {
    cull: Program,
    paint: Program,
    queue: StorageBuffer<Queue>,
    /// What the queue held at first, for the direct draws.
    commands: Vec<Command>,
    pool: VertexArray,
}

impl Scene for Culling {
    fn glsl() -> Glsl {
        Glsl::V430
    }

    fn new(gpu: &Gpu) -> Result<Self, Error> {
        let cull = Self::glsl().builder(gpu).compute(shader!("culling.comp")).build()?;
        let paint = Self::glsl().program(gpu, shader!("interleaved.vert"), shader!("shade.frag"))?;
        let cube = Mesh::cube();
        let torus = Mesh::torus(16, 8);
        let mut corners = Vec::new();
        let mut commands = Vec::new();
        for row in 0..SIDE {
            for column in 0..SIDE {
                let is_cube = (row + column) % 2 == 0;
                let mesh = if is_cube { &cube } else { &torus };
                let scale = if is_cube { RADIUS / 3_f32.sqrt() } else { RADIUS };
                let center = vec3(column.into(), 0.0, row.into()) - vec3(7.5, 0.0, 7.5);
                let color = [40 + 14 * column, if is_cube { 220 } else { 90 }, 40 + 14 * row, 255];
                commands.push(Command {
                    count: mesh.indices.len() as u32,
                    instance_count: 0,
                    first_index: if is_cube { 0 } else { cube.indices.len() as u32 },
                    base_vertex: corners.len() as i32,
                    base_instance: 0,
                    radius: RADIUS,
                    center,
                });
                corners.extend(mesh.points.iter().map(|point| Corner {
                    position: center + point.position * scale,
                    normal: point.normal,
                    color,
                }));
            }
        }
        let queue = StorageBuffer::new(gpu, &Queue { groups: [SIDE.into(), 1, 1], commands: commands.clone() })?;
        queue.attach(&cull, "Queue", 0)?;
        let pool = VertexArray::builder(gpu)
            .vertices(&VertexBuffer::new(gpu, &corners)?)
            .indices(&IndexBuffer::new(gpu, &[cube.indices, torus.indices].concat())?)
            .build(&paint)?;
        Ok(Self { cull, paint, queue, commands, pool })
    }

    fn draw(&mut self, frame: &Frame<'_>) -> Result<(), Error> {
        let planes = [-0.4, 0.4].map(|angle| Quat::from_rotation_y(angle + frame.time) * Vec3::Z);
        self.cull.set_uniform("planes", &planes[..])?;
        // SAFETY: nothing changes `groups`, which every device allows.
        unsafe { self.cull.dispatch_indirect(&self.queue, field!(Queue, groups)) }?;

        self.paint.bind();
        let half = frame.use_half(0);
        let from_above = Mat4::from_translation(Vec3::NEG_Z * 28.0) * Mat4::from_rotation_x(1.1);
        self.paint.set_uniform("transform", &(half.projection() * from_above))?;
        // SAFETY: each command names one mesh of the pool, and the shader changes only whether it is drawn.
        unsafe { self.pool.draw_indirect(Triangles, &self.queue, field!(Queue, commands), 0..self.commands.len()) }?;

        frame.use_half(1);
        let is_seen = |command: &&Command| planes.iter().all(|plane| plane.dot(command.center) > -command.radius);
        self.commands.iter().filter(is_seen).try_for_each(|command| {
            let first = command.first_index as usize;
            self.pool.draw_base_vertex(Triangles, first..first + command.count as usize, command.base_vertex as usize)
        })
    }

    fn audit(&self, audit: &mut Audit<'_>) -> Result<(), Error> {
        audit.storage_block::<Queue>(&self.cull, "Queue")
    }
}

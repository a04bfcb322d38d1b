//! Geometry for the scenes, wound counter-clockwise as seen from outside.

use glam::{Vec3, vec3};
use layout_runtime::{Error, Gpu, IndexBuffer, Program, Vertex, VertexArray, VertexBuffer};
use std::f32::consts::TAU;

#[derive(Vertex, Clone, Copy)]
#[layout(shader("shaders/cubes.vert", "shaders/diffuse.vert", "shaders/lights.vert"))]
pub(crate) struct SurfacePoint {
    #[layout(location = 0)]
    pub position: Vec3,
    #[layout(location = 1)]
    pub normal: Vec3,
}

pub(crate) struct Mesh {
    pub points: Vec<SurfacePoint>,
    pub indices: Vec<u16>,
}

impl Mesh {
    /// From -1 to 1, with four points for each face, in the order +x, -x, +y, -y, +z, -z.
    pub(crate) fn cube() -> Self {
        let face = |normal: Vec3| {
            let across = vec3(normal.y, normal.z, normal.x);
            let up = normal.cross(across);
            [-across - up, across - up, across + up, up - across]
                .map(|corner| SurfacePoint { position: normal + corner, normal })
        };
        let points = Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).flat_map(face).collect();
        Self { points, indices: (0..6).flat_map(|face| [0, 1, 2, 0, 2, 3].map(|corner| face * 4 + corner)).collect() }
    }

    /// Around the z axis, with radii 0.7 and 0.3.
    pub(crate) fn torus(rings: u16, sides: u16) -> Self {
        let point = |ring: u16, side: u16| {
            let around = TAU * f32::from(ring) / f32::from(rings);
            let across = TAU * f32::from(side) / f32::from(sides);
            let outward = vec3(around.cos(), around.sin(), 0.0);
            let normal = outward * across.cos() + Vec3::Z * across.sin();
            SurfacePoint { position: outward * 0.7 + normal * 0.3, normal }
        };
        let points = (0..=sides).flat_map(|side| (0..=rings).map(move |ring| point(ring, side))).collect();
        Self { points, indices: grid_indices(rings + 1, sides + 1) }
    }

    pub(crate) fn upload(&self, gpu: &Gpu, program: &Program) -> Result<VertexArray, Error> {
        let points = VertexBuffer::new(gpu, &self.points)?;
        let indices = IndexBuffer::new(gpu, &self.indices)?;
        VertexArray::builder(gpu).vertices(&points).indices(&indices).build(program)
    }
}

/// Two triangles for each cell of a grid of points that is stored row by row.
pub(crate) fn grid_indices(columns: u16, rows: u16) -> Vec<u16> {
    let corners = (0..rows - 1).flat_map(|row| (0..columns - 1).map(move |column| row * columns + column));
    corners.flat_map(|first| [0, 1, columns + 1, 0, columns + 1, columns].map(|step| first + step)).collect()
}

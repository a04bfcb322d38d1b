//! The workloads padded by hand, as bytemuck structs.

use crate::workloads::{plain, with_glam};
use bytemuck::{Pod, Zeroable};

pub trait Padded {
    type Pod: Pod;
    fn padded(&self) -> Self::Pod;
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Camera {
    view: [[f32; 4]; 4],
    projection: [[f32; 4]; 4],
    eye: [f32; 3],
    exposure: f32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Light {
    position: [f32; 3],
    radius: f32,
    color: [f32; 3],
    power: f32,
    direction: [f32; 3],
    gap: u32,
    cone: [f32; 2],
    tail: [u32; 2],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Particle {
    position: [f32; 3],
    gap: u32,
    velocity: [f32; 3],
    age: f32,
    color: [f32; 4],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    model: [[f32; 4]; 4],
    normal: [[f32; 4]; 3],
    id: u32,
    tail: [u32; 3],
}

macro_rules! padded {
    ($family:ident, $columns:expr, $columns3:expr) => {
        impl Padded for $family::Matrix {
            type Pod = [[f32; 4]; 4];
            #[inline]
            fn padded(&self) -> Self::Pod {
                $columns(self)
            }
        }

        impl Padded for $family::Camera {
            type Pod = Camera;
            #[inline]
            fn padded(&self) -> Camera {
                Camera {
                    view: self.view.padded(),
                    projection: self.projection.padded(),
                    eye: self.eye.into(),
                    exposure: self.exposure,
                }
            }
        }

        impl Padded for $family::Light {
            type Pod = Light;
            #[inline]
            fn padded(&self) -> Light {
                Light {
                    position: self.position.into(),
                    radius: self.radius,
                    color: self.color.into(),
                    power: self.power,
                    direction: self.direction.into(),
                    gap: 0,
                    cone: self.cone.into(),
                    tail: [0; 2],
                }
            }
        }

        impl Padded for $family::Particle {
            type Pod = Particle;
            #[inline]
            fn padded(&self) -> Particle {
                Particle {
                    position: self.position.into(),
                    gap: 0,
                    velocity: self.velocity.into(),
                    age: self.age,
                    color: self.color.into(),
                }
            }
        }

        impl From<&Particle> for $family::Particle {
            #[inline]
            fn from(pod: &Particle) -> Self {
                Self {
                    position: pod.position.into(),
                    velocity: pod.velocity.into(),
                    age: pod.age,
                    color: pod.color.into(),
                }
            }
        }

        impl Padded for $family::Instance {
            type Pod = Instance;
            #[inline]
            fn padded(&self) -> Instance {
                let [[a, b, c], [d, e, f], [g, h, i]] = $columns3(&self.normal);
                let normal = [[a, b, c, 0.0], [d, e, f, 0.0], [g, h, i, 0.0]];
                Instance { model: self.model.padded(), normal, id: self.id, tail: [0; 3] }
            }
        }
    };
}

padded!(plain, Clone::clone, Clone::clone);
padded!(with_glam, glam::Mat4::to_cols_array_2d, glam::Mat3::to_cols_array_2d);

//! Fields that are converted or borrowed, beside plain ones.

use crate::harness::{Harness, contestant};
use crate::report::{Report, ratio};
use crate::workloads::{many, plain};
use layout_runtime::{Std140, std140};
use std::hint::black_box;

/// Stands for another crate's vector.
#[derive(Clone, Copy)]
struct Vector {
    x: f32,
    y: f32,
    z: f32,
}

impl From<Vector> for [f32; 3] {
    #[inline]
    fn from(Vector { x, y, z }: Vector) -> Self {
        [x, y, z]
    }
}

#[derive(Std140)]
struct ConvertedLight {
    #[layout(as = [f32; 3])]
    position: Vector,
    radius: f32,
    #[layout(as = [f32; 3])]
    color: Vector,
    power: f32,
    #[layout(as = [f32; 3])]
    direction: Vector,
    cone: [f32; 2],
}

#[derive(Std140)]
struct Lights<T> {
    count: u32,
    lights: T,
}

pub fn run(harness: &Harness, report: &mut Report) {
    let lights: [plain::Light; 256] = many(256).try_into().ok().unwrap();
    let vector = |[x, y, z]: [f32; 3]| Vector { x, y, z };
    let converted = lights.map(|plain::Light { position, radius, color, power, direction, cone }| ConvertedLight {
        position: vector(position),
        radius,
        color: vector(color),
        power,
        direction: vector(direction),
        cone,
    });
    let plain = Lights { count: 256, lights };
    let converted = Lights { count: 256, lights: converted };
    let borrowed = Lights { count: 256, lights: &plain.lights };
    let mut out = std140::to_vec(&plain);
    assert!(out == std140::to_vec(&converted) && out == std140::to_vec(&borrowed));
    let mut contestants = [
        contestant("plain", |out: &mut [u8]| _ = std140::write(black_box(&plain), out).unwrap()),
        contestant("as", |out: &mut [u8]| _ = std140::write(black_box(&converted), out).unwrap()),
        contestant("reference", |out: &mut [u8]| _ = std140::write(black_box(&borrowed), out).unwrap()),
    ];
    let times = harness.race("other types", &mut out[..], &mut contestants);
    report.table("Other people's types", &["256 lights", "time", "÷ plain fields"]);
    for (title, name) in [("three vec3 of each through `as`", "as"), ("the array behind a reference", "reference")] {
        report.row([title.into(), times.show(name), ratio(times.ratio(name, "plain"))]);
    }
}

//! Forty plain uniforms, beside raw glow with kept locations. Each call sets new values, since a driver may skip
//! those that it has.

use crate::harness::{Harness, Times, contestant};
use layout_runtime::glow::HasContext;
use layout_runtime::{Gpu, PlainUniforms, Program, Std140};
use std::hint::black_box;

macro_rules! uniforms {
    ($($matrix:ident $color:ident $place:ident $level:ident),*) => {
        #[derive(Std140, Clone, Copy)]
        struct Material { $($matrix: [[f32; 4]; 4], $color: [f32; 4], $place: [f32; 3], $level: f32,)* }

        const NAMES: [[&str; 4]; 10] = [$([stringify!($matrix), stringify!($color), stringify!($place), stringify!($level)]),*];

        impl Material {
            fn all(value: f32) -> Self {
                Self { $($matrix: [[value; 4]; 4], $color: [value; 4], $place: [value; 3], $level: value,)* }
            }

            /// # Safety
            /// The program of the locations is in use.
            unsafe fn set_raw(&self, gl: &impl HasContext<UniformLocation = Location>, locations: &[[Location; 4]; 10]) {
                let [$($matrix),*] = locations;
                // SAFETY: the caller's promise.
                unsafe {$(
                    gl.uniform_matrix_4_f32_slice(Some(&$matrix[0]), false, self.$matrix.as_flattened());
                    gl.uniform_4_f32_slice(Some(&$matrix[1]), &self.$color);
                    gl.uniform_3_f32_slice(Some(&$matrix[2]), &self.$place);
                    gl.uniform_1_f32(Some(&$matrix[3]), self.$level);
                )*}
            }
        }
    };
}

type Location = layout_runtime::glow::UniformLocation;

uniforms!(
    matrix0 color0 place0 level0, matrix1 color1 place1 level1, matrix2 color2 place2 level2, matrix3 color3 place3 level3,
    matrix4 color4 place4 level4, matrix5 color5 place5 level5, matrix6 color6 place6 level6, matrix7 color7 place7 level7,
    matrix8 color8 place8 level8, matrix9 color9 place9 level9
);

pub struct Races {
    pub one: Times,
    pub all: Times,
}

pub fn race(harness: &Harness, gpu: &Gpu) -> Races {
    let declare = |[matrix, color, place, level]: [&str; 4]| {
        format!("uniform mat4 {matrix}; uniform vec4 {color}; uniform vec3 {place}; uniform float {level};\n")
    };
    let read = |[matrix, color, place, level]: [&str; 4]| format!(" + {matrix} * {color} * vec4({place}, {level})");
    let vertex = format!(
        "#version 330\n{}void main() {{ gl_Position = vec4(0){}; }}",
        NAMES.map(declare).concat(),
        NAMES.map(read).concat()
    );
    let program = Program::builder(gpu).vertex(&vertex).fragment("#version 330\nvoid main() {}").build().unwrap();
    program.bind();
    let gl = &**gpu.gl();
    let uniforms = PlainUniforms::new(gpu, &program).unwrap();
    // SAFETY: the context is current, and the program is linked.
    let locations =
        NAMES.map(|names| names.map(|name| unsafe { gl.get_uniform_location(program.raw(), name) }.unwrap()));

    let values = [Material::all(1.0), Material::all(2.0)];
    let next = |turn: &mut usize| {
        *turn ^= 1;
        black_box(&values[*turn])
    };
    let ours = contestant("ours", |turn| program.set_uniform(black_box("color7"), &next(turn).color7).unwrap());
    // SAFETY: the program is in use.
    let raw = contestant("raw", |turn| unsafe { gl.uniform_4_f32_slice(Some(&locations[7][1]), &next(turn).color7) });
    let one = harness.race("set_uniform", &mut 0, &mut [ours, raw]);

    let ours = contestant("ours", |turn| uniforms.set(next(turn)).unwrap());
    // SAFETY: the program is in use.
    let raw = contestant("raw", |turn| unsafe { next(turn).set_raw(gl, &locations) });
    Races { one, all: harness.race("plain uniforms", &mut 0, &mut [ours, raw]) }
}

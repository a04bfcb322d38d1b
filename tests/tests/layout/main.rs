//! Layouts, bytes and GLSL text, with no GL. Expected offsets are worked out by hand from section
//! 7.6.2.2 of the OpenGL 4.6 specification.

mod converted;
mod fields;
mod foreign;
mod glsl;
mod guest;
mod math;
mod offsets;
mod reading;
mod shaders;
mod syntax;
mod tables;
mod vertices;

fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.chunks(4).map(bytemuck::pod_read_unaligned).collect()
}

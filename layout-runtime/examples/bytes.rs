//! The first way in: bytes and numbers for any GL binding, with no GL here.

use layout_runtime::{Std140, Vertex, std140, vertex};

#[derive(Std140)]
struct Light {
    power: f32,
    position: [f32; 3],
}

#[derive(Vertex)]
#[repr(C)]
struct Point {
    position: [f32; 2],
    #[layout(normalized)]
    color: [u8; 4],
}

fn main() {
    let block = std140::to_vec(&Light { power: 2.0, position: [1.0; 3] });
    println!("{}\n{block:02x?}\n", std140::describe::<Light>());
    assert_eq!(block, [2.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 0.0].map(f32::to_ne_bytes).as_flattened());

    println!("{:02x?}", vertex::bytes(&[Point { position: [0.0, 1.0], color: [255; 4] }]));
    for vertex::Pointer { name, size, gl_type, normalized, stride, offset, .. } in vertex::pointers::<Point>() {
        println!("glVertexAttribPointer({name}, {size}, {gl_type:#x}, {normalized}, {stride}, {offset})");
    }
}

use layout_runtime::{Std140, Std430};

#[derive(Std140, Std430)]
struct Block {
    items: Vec<f32>,
    count: u32,
}

fn main() {}

use layout_runtime::{Std140, Std430};

#[derive(Std140, Std430)]
struct Block {
    scale: f32,
    label: str,
}

fn main() {}

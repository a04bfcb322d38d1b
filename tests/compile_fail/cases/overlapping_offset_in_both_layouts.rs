use layout_runtime::{Std140, Std430};

#[derive(Std140, Std430)]
struct Block {
    weights: [f32; 8],
    #[layout(offset = 4)]
    scale: f32,
}

fn main() {}

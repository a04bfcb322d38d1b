use layout_runtime::{Std140, Std430};

const START: u32 = 16;

#[derive(Std140, Std430)]
struct Block {
    #[layout(offset = START)]
    scale: f32,
}

fn main() {}

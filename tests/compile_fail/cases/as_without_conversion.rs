use layout_runtime::{Std140, Std430};

#[derive(Std140, Std430)]
struct Block {
    #[layout(as = u32)]
    count: usize,
}

fn main() {}

use layout_runtime::{Std140, Std430};

#[derive(Std140, Std430)]
struct Inner {
    scale: f32,
}

#[derive(Std140, Std430)]
#[repr(C, packed)]
struct Block {
    inner: Inner,
}

fn main() {}

use layout_runtime::{Std140, Std430, std140};

#[derive(Std140, Std430)]
struct Block {
    scale: f32,
    flags: u8,
}

fn main() {
    let _ = std140::size_of::<Block>();
}

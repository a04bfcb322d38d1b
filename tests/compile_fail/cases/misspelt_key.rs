use layout_runtime::{Std140, Std430, std140};

#[derive(Std140, Std430)]
struct Block {
    #[layout(rowmajor)]
    view: [[f32; 4]; 4],
}

fn main() {
    let _ = std140::size_of::<Block>();
}

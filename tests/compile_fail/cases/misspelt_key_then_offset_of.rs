use layout_runtime::{Std140, std140};

#[derive(Std140)]
struct Block {
    #[layout(ofset = 16)]
    scale: f32,
}

const _: usize = std140::offset_of!(Block, scale);

fn main() {}

use layout_runtime::{Std140, Field, Std140Layout, field};

#[derive(Std140)]
struct Block {
    time: f32,
}

fn main() {
    let _: Field<Block, f32, Std140Layout> = field!(Block, tiem);
}

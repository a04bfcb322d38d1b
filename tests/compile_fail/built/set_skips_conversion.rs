use layout_runtime::{Field, Std140, Std140Layout, field};

#[derive(Std140)]
struct Block {
    #[layout(as = f64)]
    scale: f32,
}

const _: Field<Block, f32, Std140Layout> = field!(Block, scale);

fn main() {}

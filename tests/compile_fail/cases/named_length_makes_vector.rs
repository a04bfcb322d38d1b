use layout_runtime::Std140;

const CASCADES: usize = 4;

#[derive(Std140)]
struct Block {
    splits: [f32; CASCADES],
}

fn main() {}

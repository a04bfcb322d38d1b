use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    cells: Box<[f32; 1 << 28]>,
}

fn main() {}

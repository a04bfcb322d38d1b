use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    none: [f32; 0],
}

fn main() {}

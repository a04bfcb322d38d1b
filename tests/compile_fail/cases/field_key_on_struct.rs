use layout_runtime::Std140;

#[derive(Std140)]
#[layout(row_major)]
struct Block {
    view: [[f32; 4]; 4],
}

fn main() {}

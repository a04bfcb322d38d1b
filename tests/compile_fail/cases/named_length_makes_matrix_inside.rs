use layout_runtime::Std430;

const CORNERS: usize = 3;

#[derive(Std430)]
struct Block {
    triangles: Vec<[[f32; 3]; CORNERS]>,
}

fn main() {}

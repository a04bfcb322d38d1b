use layout_runtime::Std430;

#[derive(Std430)]
struct Block {
    rows: Vec<Vec<f32>>,
}

fn main() {}

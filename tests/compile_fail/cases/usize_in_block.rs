use layout_runtime::Std430;

#[derive(Std430)]
struct Block {
    count: usize,
    scale: f32,
}

fn main() {}

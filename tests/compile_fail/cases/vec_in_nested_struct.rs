use layout_runtime::Std430;

#[derive(Std430)]
struct List {
    items: Vec<f32>,
}

#[derive(Std430)]
struct Block {
    list: List,
}

fn main() {}

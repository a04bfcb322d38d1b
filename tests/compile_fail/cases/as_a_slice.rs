#[derive(layout_runtime::Std140)]
struct Block {
    #[layout(as = [f32])]
    weights: Vec<f32>,
}

fn main() {
    layout_runtime::std140::to_vec(&Block { weights: Vec::new() });
}

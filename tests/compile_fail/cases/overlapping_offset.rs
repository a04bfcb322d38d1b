use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    view: [[f32; 4]; 4],
    #[layout(offset = 48)]
    time: f32,
}

fn main() {}

use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    #[layout(offset = 0, offset = 4)]
    time: f32,
}

fn main() {}

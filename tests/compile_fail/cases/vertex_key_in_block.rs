use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    #[layout(location = 0)]
    time: f32,
}

fn main() {}

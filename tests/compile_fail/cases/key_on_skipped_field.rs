use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    time: f32,
    #[layout(skip, offset = 4)]
    cache: f32,
}

fn main() {}

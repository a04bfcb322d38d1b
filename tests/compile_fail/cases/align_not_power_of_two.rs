use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    #[layout(align = 3)]
    time: f32,
}

fn main() {}

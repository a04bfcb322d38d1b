use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    #[layout(offset = 20)]
    color: [f32; 4],
}

fn main() {}

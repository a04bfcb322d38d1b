use layout_runtime::Std140;

#[derive(Std140)]
#[layout(binding = 0)]
struct Block {
    time: f32,
}

fn main() {}

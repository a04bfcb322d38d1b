use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    #[layout(name = "a; float b")]
    a: f32,
}

fn main() {}

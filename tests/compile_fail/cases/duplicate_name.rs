use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    time: f32,
    #[layout(name = "time")]
    clock: f32,
}

fn main() {}

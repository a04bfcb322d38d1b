use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    #[layout(prefix = "u_")]
    time: f32,
}

fn main() {}

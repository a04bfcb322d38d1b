use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    color: [u8; 4],
}

fn main() {}

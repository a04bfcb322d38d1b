use layout_runtime::Std140;

#[derive(Std140)]
struct Block {
    #[layout(as = u16)]
    count: u8,
}

fn main() {}

use layout_runtime::{Std140, std140};

#[derive(Std140)]
struct Block {
    #[layout(as = u32)]
    count: u8,
}

fn main() {
    let _ = std140::read::<Block>(&[]);
}

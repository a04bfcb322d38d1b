use layout_runtime::{Std140, std140};

struct Handle;

#[derive(Std140)]
struct Block {
    time: f32,
    #[layout(skip)]
    _handle: Handle,
}

fn main() {
    let _ = std140::read::<Block>(&[]);
}

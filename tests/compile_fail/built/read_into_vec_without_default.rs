use layout_runtime::{Std140, std140};

struct Handle;

#[derive(Std140)]
struct Item {
    time: f32,
    #[layout(skip)]
    _handle: Handle,
}

fn main() {
    let _ = std140::read_into(&[], &mut Vec::<Item>::new());
}

use layout_runtime::Std140;

struct Handle;

#[derive(Std140)]
struct Block {
    time: f32,
    #[layout(skip)]
    handle: Handle,
}

fn main() {}

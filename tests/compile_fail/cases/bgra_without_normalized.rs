#[derive(layout_runtime::Vertex)]
struct Painted {
    #[layout(bgra)]
    color: [u8; 4],
}

fn main() {}

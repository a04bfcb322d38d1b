use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(normalized = true)]
    color: [u8; 4],
}

fn main() {}

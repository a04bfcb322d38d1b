use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(normalized, cast)]
    color: [u8; 4],
}

fn main() {}

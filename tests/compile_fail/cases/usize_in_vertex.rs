#[derive(layout_runtime::Vertex)]
struct Point {
    id: usize,
}

fn main() {}

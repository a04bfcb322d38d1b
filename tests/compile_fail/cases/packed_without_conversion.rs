use layout_runtime::{Vertex, Int2_10_10_10};

#[derive(Vertex)]
struct Point {
    normal: Int2_10_10_10,
}

fn main() {}

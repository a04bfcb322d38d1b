use layout_runtime::{Vertex, vertex};

#[derive(Vertex)]
struct Point {
    #[layout(location = 0 normalized)]
    color: [u8; 4],
}

fn main() {
    vertex::bytes::<Point>(&[]);
}

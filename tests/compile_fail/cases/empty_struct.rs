use layout_runtime::{Std140, Std430, Vertex, std140};

#[derive(Std140, Std430, Vertex)]
struct Block {}

fn main() {
    let _ = std140::size_of::<Block>();
}

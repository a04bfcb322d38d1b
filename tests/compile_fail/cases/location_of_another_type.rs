use layout_runtime::{Std430, Vertex};

const FIRST: usize = 1;

#[derive(Std430, Vertex)]
struct Point {
    #[layout(location = FIRST)]
    scale: f32,
}

fn main() {}

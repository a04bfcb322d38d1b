use layout_runtime::{Std140, Std430, Vertex};

#[derive(Std140, Std430, Vertex)]
struct Particle {
    age: f32,
    index: usize,
}

fn main() {}

use layout_runtime::{Std140, Std430, Vertex};

#[derive(Std140, Std430, Vertex)]
struct Particle {
    weights: [f32; 0],
}

fn main() {}

use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    weights: [f32],
}

fn main() {}

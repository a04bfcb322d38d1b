use layout_runtime::Vertex;

type Weights = [f32];

#[derive(Vertex)]
struct Point {
    weights: Weights,
}

fn main() {}

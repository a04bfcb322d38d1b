#[derive(layout_runtime::Vertex)]
struct Point<T> {
    position: T,
    weights: [f32],
}

fn main() {}

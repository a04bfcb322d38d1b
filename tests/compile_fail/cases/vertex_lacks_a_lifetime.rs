#[derive(layout_runtime::Vertex)]
struct Point {
    position: f32,
    #[layout(skip)]
    name: &str,
}

fn main() {}

use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(cast)]
    size: f32,
}

fn main() {}

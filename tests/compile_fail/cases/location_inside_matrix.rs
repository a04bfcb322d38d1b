use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(location = 2)]
    model: [[f32; 4]; 4],
    #[layout(location = 5)]
    tint: [f32; 3],
}

fn main() {}

use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(location = 0)]
    position: [f32; 3],
    #[layout(location = 0)]
    normal: [f32; 3],
}

fn main() {}

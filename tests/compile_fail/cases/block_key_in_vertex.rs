use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(offset = 16)]
    position: [f32; 3],
}

fn main() {}

use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(location)]
    position: [f32; 3],
}

fn main() {}

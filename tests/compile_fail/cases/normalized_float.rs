use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    #[layout(normalized)]
    normal: [f32; 3],
}

fn main() {}

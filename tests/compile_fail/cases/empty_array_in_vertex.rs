use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    none: [f32; 0],
}

fn main() {}

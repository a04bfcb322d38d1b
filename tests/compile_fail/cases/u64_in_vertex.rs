use layout_runtime::Vertex;

#[derive(Vertex)]
struct Point {
    id: u64,
}

fn main() {}

use layout_runtime::Vertex;

#[derive(Vertex)]
#[layout_rewrite::swap(f64, f32)]
struct Point {
    position: [f64; 4],
}

fn main() {}

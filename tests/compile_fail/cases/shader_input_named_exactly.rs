#[derive(layout_runtime::Vertex)]
#[layout(shader("shaders/namesakes.vert", partial))]
struct Point {
    _pos: [f32; 3],
    pos: u32,
}

fn main() {}

#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/namesakes.vert")]
struct Point {
    pos: [f32; 3],
    a_uv: [f32; 2],
}

fn main() {}

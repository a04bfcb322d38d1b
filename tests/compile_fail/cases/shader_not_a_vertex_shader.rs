#[derive(layout_runtime::Vertex)]
#[layout(shader("shaders/stop.frag", define = "QUALITY"))]
struct Mesh {
    position: [f32; 3],
    color: [f32; 4],
}

fn main() {}

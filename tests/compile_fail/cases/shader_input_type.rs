#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/mesh.vert")]
struct Mesh {
    position: [f32; 3],
    color: [u8; 4],
}

fn main() {}

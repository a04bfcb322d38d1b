#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/mesh.vert")]
struct Mesh {
    #[layout(location = 2)]
    position: [f32; 3],
    color: [f32; 4],
}

fn main() {}

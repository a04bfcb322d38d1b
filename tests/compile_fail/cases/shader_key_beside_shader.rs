#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/mesh.vert", partial)]
struct Mesh {
    position: [f32; 3],
}

fn main() {}

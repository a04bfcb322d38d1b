#[derive(layout_runtime::Vertex)]
#[layout(shader("shaders/mesh.vert", stage = pixel))]
struct Mesh {
    position: [f32; 3],
    color: [f32; 4],
}

fn main() {}

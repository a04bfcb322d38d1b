#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/mesh.vert")]
struct Mesh {
    position: [f32; 3],
    colour: [f32; 4],
}

fn main() {}

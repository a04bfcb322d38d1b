#[derive(layout_runtime::Vertex)]
#[layout(shader("shaders/mesh.vert", partial))]
struct Mesh {
    colour: [f32; 4],
}

fn main() {}

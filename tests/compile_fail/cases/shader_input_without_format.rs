#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/wide.vert")]
struct Mesh {
    id: i32,
}

fn main() {}

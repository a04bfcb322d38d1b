#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Loose {
    exposure: f32,
}

fn main() {}

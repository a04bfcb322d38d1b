#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Weights {
    weights: [f32; 5],
}

fn main() {}

#[derive(layout_runtime::Std430)]
#[layout(shader = "shaders/mesh.vert")]
struct Weights {
    weights: Vec<f32>,
}

fn main() {}

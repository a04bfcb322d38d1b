#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Unknown {
    samples: [f32; 5],
}

fn main() {}

#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Camera {
    eye: [f32; 4],
}

fn main() {}

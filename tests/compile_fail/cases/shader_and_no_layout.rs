#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Camera {
    view: [[f32; 4]; 4],
    eye: String,
}

fn main() {}

#[derive(layout_runtime::Std140, layout_runtime::Std430)]
#[layout(shader = "shaders/mesh.vert")]
struct Camera {
    view: [[f32; 4]; 4],
    eye: [f32; 3],
}

fn main() {}

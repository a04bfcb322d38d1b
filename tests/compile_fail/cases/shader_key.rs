#[derive(layout_runtime::Std140)]
#[layout(shader("shaders/mesh.vert", defines = "A"))]
struct Camera {
    view: [[f32; 4]; 4],
    eye: [f32; 4],
}

fn main() {}

#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Camera {
    view: [[f32; 4]; 4],
    zoom: f32,
    eye: [f32; 4],
}

fn main() {}

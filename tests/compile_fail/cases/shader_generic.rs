#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Camera<T> {
    view: [[f32; 4]; 4],
    eye: T,
}

fn main() {}

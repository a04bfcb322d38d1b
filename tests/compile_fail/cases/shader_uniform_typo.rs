#[derive(layout_runtime::Std140)]
#[layout(shader("shaders/mesh.vert", uniforms))]
struct Material {
    tiem: f32,
}

fn main() {}

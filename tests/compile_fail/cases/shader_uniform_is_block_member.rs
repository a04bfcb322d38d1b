#[derive(layout_runtime::Std140)]
#[layout(shader("shaders/namesakes.vert", uniforms))]
struct Material {
    kd: f32,
    exposure: f32,
}

fn main() {}

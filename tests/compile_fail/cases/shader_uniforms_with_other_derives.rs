#[derive(layout_runtime::Std430, layout_runtime::Vertex)]
#[layout(shader("shaders/namesakes.vert", uniforms))]
struct Material {
    kd: f32,
}

fn main() {}

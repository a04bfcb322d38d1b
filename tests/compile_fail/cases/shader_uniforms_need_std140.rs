#[derive(layout_runtime::Std430)]
#[layout(shader("shaders/mesh.vert", uniforms))]
struct Material {
    time: f32,
}

fn main() {}

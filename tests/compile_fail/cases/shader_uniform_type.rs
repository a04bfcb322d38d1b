#[derive(layout_runtime::Std140)]
#[layout(shader("shaders/mesh.vert", uniforms))]
struct Material {
    time: f32,
    albedo: f32,
}

fn main() {}

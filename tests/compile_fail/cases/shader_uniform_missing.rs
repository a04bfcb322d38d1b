#[derive(layout_runtime::Std140)]
#[layout(shader("shaders/mesh.vert", uniforms))]
struct Material {
    albedo: i32,
}

fn main() {}

#[derive(layout_runtime::Std430)]
#[layout(shader = "shaders/mesh.vert")]
struct Open {
    level: f32,
}

fn main() {}

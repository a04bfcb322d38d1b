#[derive(layout_runtime::Std140)]
#[layout(shader("shaders/mesh.vert", reflected))]
struct Open {
    level: f32,
}

fn main() {}

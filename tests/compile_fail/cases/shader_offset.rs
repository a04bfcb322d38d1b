#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Spaced {
    first: f32,
    second: f32,
}

fn main() {}

#[derive(layout_runtime::Std140)]
#[layout(shader("shaders/mesh.vert", reflected))]
struct Loose {
    exposure: i32,
}

fn main() {}

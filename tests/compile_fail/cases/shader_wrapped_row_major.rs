#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/holders.vert")]
struct Posed {
    model: [[f32; 4]; 4],
}

fn main() {}

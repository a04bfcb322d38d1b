#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/holders.vert")]
struct Weight {
    value: f32,
}

fn main() {}

#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Light {
    color: [f32; 3],
    power: u32,
}

#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Lights {
    lights: [Light; 8],
    #[layout(row_major)]
    turn: [[f32; 3]; 3],
}

fn main() {}

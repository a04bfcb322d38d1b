#[derive(layout_runtime::Std140)]
struct Light {
    color: [f32; 3],
    power: f32,
}

#[derive(layout_runtime::Std140)]
#[layout(shader = "shaders/mesh.vert")]
struct Lights {
    lights: [Light; 8],
    turn: [[f32; 3]; 3],
}

fn main() {}

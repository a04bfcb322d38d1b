#[derive(layout_runtime::Std140, layout_runtime::Std430)]
#[layout(shader = "shaders/mesh.vert")]
struct Lens {
    zoom: f32,
}

fn main() {}

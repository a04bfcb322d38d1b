#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/prefixed.vert")]
struct Corner {
    pos: [f32; 3],
    tex_coords: [f32; 2],
}

fn main() {}

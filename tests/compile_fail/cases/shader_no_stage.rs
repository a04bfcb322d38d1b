#[derive(layout_runtime::Vertex)]
#[layout(shader = "shaders/camera.glsl")]
struct Mesh {
    position: [f32; 3],
    color: [f32; 4],
}

fn main() {}

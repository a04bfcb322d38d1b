#[derive(layout_runtime::Std140, layout_runtime::Std430)]
#[layout(shader = "shaders/camera.glsl")]
struct Lens {
    zoom: f32,
}

fn main() {}

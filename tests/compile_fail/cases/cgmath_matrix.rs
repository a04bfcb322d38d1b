#[derive(layout_runtime::Std140)]
struct Camera {
    view: cgmath::Matrix4<f32>,
}

fn main() {}

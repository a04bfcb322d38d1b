#[derive(layout_runtime::Std140)]
struct Camera {
    view: glam::Mat4,
}

fn main() {}

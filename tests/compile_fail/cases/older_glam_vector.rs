use glam::Vec3;

#[derive(layout_runtime::Std140)]
struct Camera {
    eye: Vec3,
}

fn main() {}

#[derive(layout_runtime::Std140)]
struct Lights {
    colors: [cgmath::Vector4<f32>; 4],
}

fn main() {}

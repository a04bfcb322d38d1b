#[derive(layout_runtime::Std140)]
struct Lights {
    colors: [cgmath::Vector4<f32>; 8],
}

fn main() {}

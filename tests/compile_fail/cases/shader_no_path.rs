#[derive(layout_runtime::Std140)]
#[layout(shader(vulkan))]
struct Camera {
    view: [[f32; 4]; 4],
    eye: [f32; 4],
}

fn main() {}

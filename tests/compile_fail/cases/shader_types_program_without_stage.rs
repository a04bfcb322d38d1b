layout_runtime::shader_types!("shaders/camera.glsl", program);

fn main() {}

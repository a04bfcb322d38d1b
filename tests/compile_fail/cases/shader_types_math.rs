layout_runtime::shader_types!("shaders/mesh.vert", math = cgmath);

fn main() {}

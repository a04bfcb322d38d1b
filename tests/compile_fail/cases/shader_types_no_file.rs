layout_runtime::shader_types!("shaders/lib/mesh.vert");

fn main() {}

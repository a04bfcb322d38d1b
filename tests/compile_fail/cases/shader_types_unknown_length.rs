layout_runtime::shader_types!("shaders/mesh.vert");

pub struct Renderer {
    pub unknown: Unknown,
}

fn main() {}

#[derive(layout_runtime::Std140)]
struct Material {
    diffuse: layout_runtime::glow::Texture,
}

fn main() {}

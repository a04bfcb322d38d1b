use layout_runtime::{Program, glow};

fn show(program: &Program, texture: glow::Texture) {
    let _ = program.set_uniform("image", &texture);
}

fn main() {}

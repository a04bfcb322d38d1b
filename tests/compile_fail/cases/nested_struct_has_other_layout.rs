use layout_runtime::Std430;

#[derive(layout_runtime::Std140)]
struct Light {
    power: f32,
}

#[derive(Std430)]
struct Block {
    light: Light,
}

fn main() {}

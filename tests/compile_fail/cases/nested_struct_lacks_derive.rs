use layout_runtime::Std140;

struct Light {
    power: f32,
}

#[derive(Std140)]
struct Block {
    lights: [Light; 8],
}

fn main() {}

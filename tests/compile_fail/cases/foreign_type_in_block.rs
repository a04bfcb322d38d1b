struct Vector([f32; 3]);

#[derive(layout_runtime::Std140)]
struct Block {
    eye: Vector,
}

fn main() {}

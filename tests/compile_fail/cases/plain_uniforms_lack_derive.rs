use layout_runtime::{Gpu, PlainUniforms, Program};

struct Light {
    power: f32,
}

fn connect(gpu: &Gpu, program: &Program) {
    let _ = PlainUniforms::<Light>::new(gpu, program);
}

fn main() {}

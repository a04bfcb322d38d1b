use layout_runtime::{Std140, UniformBuffer};

#[derive(Std140)]
struct Fog {
    density: f32,
}

#[derive(Std140)]
struct Haze {
    thickness: f32,
}

fn upload(buffer: &mut UniformBuffer<Fog>, haze: &Haze) {
    let _ = buffer.write_from(haze);
}

fn main() {
    std::hint::black_box(upload as fn(_, _));
}

use layout_runtime::*;

#[derive(Std140, Std430)]
struct Skin {
    bones: Vec<[[f32; 4]; 4]>,
}

fn upload(gpu: &Gpu, skin: &Skin) {
    let _ = UniformStream::new(gpu, skin);
}

fn main() {
    std::hint::black_box(upload as fn(_, _));
}

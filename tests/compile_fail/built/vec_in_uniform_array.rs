use layout_runtime::*;

#[derive(Std140, Std430)]
struct Skin {
    bones: Vec<[[f32; 4]; 4]>,
}

fn upload(gpu: &Gpu, skins: &[Skin]) {
    let _ = UniformArray::new(gpu, skins);
}

fn main() {
    std::hint::black_box(upload as fn(_, _));
}

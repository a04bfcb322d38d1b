use layout_runtime::*;

#[derive(Std140, Std430)]
struct Skin {
    bones: Vec<[[f32; 4]; 4]>,
}

fn upload(gpu: &Gpu, program: &Program, skin: &Skin) {
    let _ = ReflectedBuffer::new(gpu, program, "Skin", skin);
}

fn main() {
    std::hint::black_box(upload as fn(_, _, _));
}

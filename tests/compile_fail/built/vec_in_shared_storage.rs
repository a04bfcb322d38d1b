use layout_runtime::*;

#[derive(Std430)]
struct Skin {
    bones: Vec<[[f32; 4]; 4]>,
}

fn upload(gpu: &Gpu, shared: &SharedBuffer, skin: &Skin) {
    let _ = (gpu, shared.storage(skin));
}

fn main() {
    std::hint::black_box(upload as fn(_, _, _));
}

use layout_runtime::{Std430, StorageBuffer};

#[derive(Std430)]
struct Block {
    bones: std::rc::Rc<[f32; 8]>,
}

fn upload(buffer: &StorageBuffer<Block>) {
    let _ = buffer.read();
}

fn main() {
    std::hint::black_box(upload as fn(_));
}

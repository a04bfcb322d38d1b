use layout_runtime::{Std140, UniformBuffer, field};

#[derive(Std140)]
struct Block {
    time: f32,
}

fn update(buffer: &mut UniformBuffer<Block>) {
    let _ = buffer.set(field!(Block, time), &1_u32);
}

fn main() {}

use layout_runtime::{Primitive, Std430, StorageBuffer, VertexArray, field};

#[derive(Std430)]
struct Command {
    count: u32,
    rest: [u32; 3],
}

fn draw(mesh: &VertexArray, commands: &StorageBuffer<Vec<Command>>) {
    let _ = unsafe { mesh.draw_indirect(Primitive::Points, commands, field!(Vec<Command>), 0..1) };
}

fn main() {
    std::hint::black_box(draw as fn(_, _));
}

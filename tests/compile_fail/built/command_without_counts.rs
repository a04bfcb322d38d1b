use layout_runtime::{Primitive, Std430, StorageBuffer, VertexArray, field};

#[derive(Std430)]
struct Command {
    radius: f32,
    count: u32,
    instance_count: u32,
    first: u32,
    base_instance: u32,
}

fn draw(mesh: &VertexArray, commands: &StorageBuffer<Vec<Command>>) {
    let _ = unsafe { mesh.draw_indirect(Primitive::Points, commands, field!(Vec<Command>), 0..1) };
}

fn main() {
    std::hint::black_box(draw as fn(_, _));
}

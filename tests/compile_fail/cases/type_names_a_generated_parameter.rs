use layout_runtime::Std430;

struct __Order;

trait Pick {
    type Out;
}

impl<T> Pick for T {
    type Out = f32;
}

#[derive(Std430)]
struct Block {
    value: <__Order as Pick>::Out,
}

fn main() {}

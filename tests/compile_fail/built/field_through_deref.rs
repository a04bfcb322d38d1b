use layout_runtime::{Field, Std430, Std430Layout, field};

mod block {
    #[derive(super::Std430)]
    pub struct Floats(#[layout(name = "a")] f32);
    #[derive(super::Std430)]
    pub struct Ints(#[layout(name = "a")] u32);
    pub struct View {
        pub pair: Ints,
    }
    #[derive(super::Std430)]
    pub struct Block {
        pair: Floats,
    }
    impl std::ops::Deref for Block {
        type Target = View;
        fn deref(&self) -> &View {
            unreachable!()
        }
    }
}

const _: Field<block::Block, block::Ints, Std430Layout> = field!(block::Block, pair);

fn main() {}

//! A user's blanket trait may have items of any name.

use layout_runtime::{Std140, Std430, Vertex, std140};

#[expect(dead_code, clippy::wrong_self_convention, reason = "they are only here to be in the way")]
trait InTheWay: Sized {
    const FORMAT: u8 = 0;
    const HAS_DEFAULT: u8 = 0;
    const IS_RUNTIME_SIZED: u8 = 0;
    const REVERSIBLE: u8 = 0;
    const SHAPE: u8 = 0;
    const SIZE: u8 = 0;

    fn exists(self) {}
    fn is_some(self) {}
    fn named(self) {}
    fn offset(self) {}
    fn shape(self) {}
    fn skipping(self) {}
    fn unpack_skipped() {}
}

impl<T> InTheWay for T {}

#[test]
fn each_derive_alone_and_all_together() {
    #[derive(Vertex)]
    struct OnlyVertex {
        value: f32,
    }
    #[derive(Std430)]
    struct OnlyStd430 {
        value: f32,
    }
    #[derive(Std140, Std430, Vertex)]
    struct All {
        #[layout(name = "other", offset = 4, location = 1)]
        value: f32,
        #[layout(skip)]
        _note: u8,
    }
    assert_eq!(OnlyVertex::ATTRIBUTES.len(), 1);
    assert_eq!(layout_runtime::std430::size_of::<OnlyStd430>(), 4);
    assert_eq!(std140::offset_of!(All, value), 4);
}

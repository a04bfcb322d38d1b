//! Commas, `<` and escapes that only a whole parser gets right.

use layout_runtime::{Std140, Vertex, std140};

trait Pair {
    type First;
}

impl<A, B> Pair for (A, B) {
    type First = A;
}

type First<A, B> = <(A, B) as Pair>::First;

trait Flag<A, B> {
    const IS_SET: bool;
}

impl Flag<u8, u8> for u8 {
    const IS_SET: bool = true;
}

#[test]
fn a_discriminant_may_have_generic_arguments() {
    #[derive(Std140)]
    #[repr(u32)]
    enum Mode {
        Cast = 1_u8 as First<u32, u8>,
        Next,
        Chosen = if <u8 as Flag<u8, u8>>::IS_SET { 7 } else { 8 },
    }
    let words = [Mode::Cast, Mode::Next, Mode::Chosen].map(|mode| std140::to_vec(&mode));
    assert_eq!(words, [1_u32, 2, 7].map(u32::to_ne_bytes));
}

#[test]
fn a_number_may_have_generic_arguments() {
    #[derive(Std140, Vertex)]
    struct Block {
        #[layout(offset = 16_u8 as First<usize, u8>, location = 2_u8 as First<u32, u8>, name = "cast")]
        value: f32,
    }
    assert_eq!(std140::offset_of!(Block, value), 16);
    assert_eq!(Block::ATTRIBUTES[0].location, Some(2));
}

#[test]
fn a_name_may_have_any_escape() {
    #[derive(Vertex)]
    struct Point {
        #[layout(name = "a\u{00_62}\x63\
                         d")]
        value: f32,
    }
    assert_eq!(Point::ATTRIBUTES[0].name, "abcd");
}

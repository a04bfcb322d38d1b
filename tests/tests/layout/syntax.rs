//! The derives take whatever Rust takes.
#![allow(clippy::identity_op, clippy::type_complexity, reason = "odd syntax is what is tested")]

use layout_runtime::{Array, Std140, Std430, Vertex, std140, std430, vertex};
use std::collections::HashMap;

const fn pick<const A: usize, const B: usize>() -> usize {
    A + B
}

#[test]
fn any_expression_is_a_number() {
    #[derive(Std140, Vertex)]
    struct Block {
        a: [f32; {
            let half = 4;
            2 * half
        }],
        #[layout(offset = if 1 < 2 { 160 } else { 0 }, align = match 0 { 0 => 64, _ => 4 })]
        b: Array<f32, { if 2 > 1 { 1 } else { 9 } }>,
        #[layout(offset = pick::<128, 128>(), location = <u32>::MIN + (1 << 2), name = r#"last"#)]
        c: f32,
        #[layout(align = 1 << 9, name = "\x64\u{32}")]
        d: f32,
    }
    assert_eq!(
        [std140::offset_of!(Block, b), std140::offset_of!(Block, c), std140::offset_of!(Block, d)],
        [192, 256, 512]
    );
    assert_eq!(
        (Block::ATTRIBUTES[2].location, Block::ATTRIBUTES[2].name, Block::ATTRIBUTES[3].name),
        (Some(4), "last", "d2")
    );

    #[derive(Std430)]
    #[repr(u32)]
    enum Bits {
        Low = 1 << 1,
        Picked = pick::<3, 4>() as u32,
        High = if 1 < 2 { 64 >> 1 } else { 0 },
    }
    assert_eq!(std430::to_vec(&[Bits::Low, Bits::Picked, Bits::High]), bytemuck::cast_slice::<u32, u8>(&[2, 7, 32]));
}

#[test]
fn any_generics_and_visibility() {
    #[derive(Std430)]
    pub(in crate::syntax) struct Busy<
        'a,
        'b: 'a,
        T: Into<Option<T>> + Copy = f32,
        F = fn(u8) -> u8,
        const N: usize = { 2 + 3 },
    >
    where
        F: for<'c> Fn(u8) -> u8,
    {
        pub(crate) values: &'a [T; 5],
        #[layout(skip)]
        _names: HashMap<&'b str, fn(u8, u8) -> Vec<u8>>,
        #[layout(skip)]
        _callback: &'a F,
        pub more: Array<T, N>,
    }
    #[derive(Std430)]
    struct Tuple<T>(#[layout(skip)] pub (u8, u8), #[layout(name = "value")] pub(crate) T)
    where
        T: Copy;
    assert_eq!((std430::size_of::<Busy<'_, '_>>(), std430::size_of::<Tuple<f64>>()), (40, 8));
    assert_eq!(Tuple((1, 2), 0).0, (1, 2));
}

#[test]
fn every_fragment_of_a_macro() {
    macro_rules! declare {
        ($(#[$meta:meta])* $vis:vis $name:ident<$life:lifetime> { $field_vis:vis $field:ident: $ty:ty, $key:meta, $text:literal }) => {
            #[derive(Std430, Vertex)]
            $(#[$meta])*
            $vis struct $name<$life> {
                #[layout($key, name = $text)]
                $field_vis $field: $ty,
                #[layout(skip)]
                $vis _label: &$life str,
            }
        };
    }
    declare!(#[layout(name = "Other")] #[repr(C, packed)] pub(crate) Made<'a> { place: [f32; 2], location = 3, "at" });
    assert_eq!(std430::describe::<Made<'_>>().name, "Other");
    assert_eq!(vertex::glsl::<Made<'_>>().unwrap(), "layout(location = 3) in vec2 at;\n");
}

#[test]
fn a_slice_may_end_a_struct() {
    #[derive(Std140, Std430)]
    struct Plain {
        head: [f32; 2],
        tail: [f32],
    }
    #[derive(Std430)]
    struct Open<T: ?Sized> {
        head: f32,
        tail: T,
    }
    assert_eq!((std140::offset_of!(Plain, tail[1]), std430::offset_of!(Plain, tail[1])), (32, 12));
    let value: &Open<[f32]> = &Open { head: 1.0, tail: [2.0, 3.0] };
    assert_eq!(crate::floats(&std430::to_vec(value)), [1.0, 2.0, 3.0]);
}

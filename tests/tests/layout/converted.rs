//! A runtime-sized array that comes from an `as` conversion is converted once for each write.

use layout_runtime::{Std140, Std430, std140, std430};
use std::{cell::Cell, rc::Rc};

/// Its `n`th conversion gives `n` elements.
#[derive(Clone, Default)]
struct Growing(Rc<Cell<u32>>);

impl From<Growing> for Vec<u32> {
    fn from(Growing(count): Growing) -> Self {
        count.set(count.get() + 1);
        vec![count.get(); count.get() as usize]
    }
}

#[derive(Std140, Std430, Clone, Default)]
struct Counted {
    lead: u32,
    #[layout(as = Vec<u32>)]
    items: Growing,
}

fn words(bytes: &[u8]) -> Vec<u32> {
    bytes.chunks(4).map(bytemuck::pod_read_unaligned).collect()
}

#[test]
fn each_write_converts_once() {
    let value = Counted { lead: 9, ..Counted::default() };
    assert_eq!(words(&std430::to_vec(&value)), [9, 1]);
    assert_eq!(words(&std140::to_vec(&&value)), [9, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0]);
    let mut out = [0xff; 20];
    assert_eq!(std430::write(&Box::new(value.clone()), &mut out), Ok(16));
    assert_eq!(words(&out), [9, 3, 3, 3, u32::MAX]);
    assert!(std430::write(&value, &mut out[..16]).is_err());
    assert_eq!(words(&out), [9, 3, 3, 3, u32::MAX]);
    assert_eq!(value.items.0.get(), 4);
}

#[test]
fn also_inside_a_newtype() {
    #[derive(Std430)]
    #[layout(transparent)]
    struct Items(#[layout(as = Vec<u32>)] Growing);
    #[derive(Std430)]
    struct Outer {
        #[layout(offset = 8)]
        items: Items,
    }
    let value = Outer { items: Items(Growing::default()) };
    assert_eq!(words(&std430::to_vec(&value)), [0, 0, 1]);
    assert_eq!(words(&std430::to_vec(&value)), [0, 0, 2, 2]);
}

//! Finds a value's packed size before any of it is written to a buffer.
//!
//! A runtime-sized array that comes from an `as` conversion has no length until it is converted, and a second
//! conversion need not give the same length. So such a value is converted only once, and packed into a `Vec`.

use super::stores::copy;
use super::{own_bytes, pack};
use crate::layout::Majority;
use crate::layout::block::rules::Rules;
use crate::layout::block::shape::{Shape, size::Sizing};
use crate::layout::block::traits::{ByColumn, Layout, Order, Word};
use alloc::vec::Vec;
use core::marker::PhantomData;

/// A borrowed value whose packed size is known.
pub(crate) struct Measured<'a, T: ?Sized, R> {
    value: &'a T,
    /// The number of elements in its runtime-sized array, or 0 if it has none.
    pub tail_len: usize,
    /// The packed value, if it had to be converted to find its size.
    packed: Option<Vec<Word>>,
    rules: PhantomData<R>,
}

impl<'a, T: Layout<R> + ?Sized, R: Rules> Measured<'a, T, R> {
    #[inline(always)]
    pub(crate) fn new(value: &'a T) -> Self {
        Self::in_order::<ByColumn>(value)
    }

    /// Measures `value` with its matrices in the order `O`. `size`, `bytes` and `pack` assume column-major, so after
    /// `ByRow` use only `tail_len` and `packed`.
    #[inline(always)]
    pub(crate) fn in_order<O: Order>(value: &'a T) -> Self {
        if const { !T::SHAPE.has_converted_tail() } {
            return Self { value, tail_len: value.tail_len(), packed: None, rules: PhantomData };
        }
        let mut words = Vec::new();
        let tail_len = pack_growing::<R, T, O>(value, &mut words, 0);
        Self { value, tail_len, packed: Some(words), rules: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn size(&self) -> usize {
        const { Sizing::of(T::SHAPE, Majority::ColumnMajor) }.with_tail(self.tail_len)
    }

    /// The packed bytes, if the value had to be packed to find its size.
    #[inline(always)]
    pub(crate) fn packed(&self) -> Option<&[u8]> {
        self.packed.as_deref().map(<[Word]>::as_flattened)
    }

    /// The packed bytes, if they exist already: from measuring, or as the value's own memory.
    #[inline(always)]
    pub(crate) fn bytes(&self) -> Option<&[u8]> {
        if const { T::SHAPE.has_converted_tail() } { self.packed() } else { own_bytes::<R, T, ByColumn>(self.value) }
    }

    /// Packs the value into `out`, which must have at least `size()` bytes.
    #[inline(always)]
    pub(crate) fn pack(&self, out: &mut [u8]) {
        match self.packed() {
            Some(bytes) => copy(bytes, &mut out[..bytes.len()]),
            None => pack::<R, T>(self.value, out),
        }
    }
}

/// Appends the packed `value` to `out`, where it starts at word `at`. Returns the length of its runtime-sized array.
pub(crate) fn pack_growing<R: Rules, T: Layout<R> + ?Sized, O: Order>(
    value: &T,
    out: &mut Vec<Word>,
    at: usize,
) -> usize {
    if let Some(start) = const { T::SHAPE.converted_tail_start(O::MAJORITY) } {
        out.resize(at + start / 4, Word::default());
        value.pack::<O>(out, at);
        return value.pack_converted_tail::<O>(out, at);
    }
    let tail_len = value.tail_len();
    out.resize(at + const { Sizing::of(T::SHAPE, O::MAJORITY) }.with_tail(tail_len) / 4, Word::default());
    value.pack::<O>(out, at);
    tail_len
}

impl Shape {
    const fn has_converted_tail(&self) -> bool {
        self.converted_tail_start(Majority::ColumnMajor).is_some()
    }

    /// The byte offset of the outermost runtime-sized `as` field, or `None` if the type has none.
    const fn converted_tail_start(&self, majority: Majority) -> Option<usize> {
        let [.., last] = self.fields() else { return None };
        if !self.runtime_sized {
            return None;
        }
        let inside =
            if last.converted.is_some() { Some(0) } else { last.shape.converted_tail_start(last.majority(majority)) };
        if let Some(inside) = inside { Some(last.start(majority) + inside) } else { None }
    }
}

//! The calls that a derive emits to pack a struct or a converted vertex, one for each field.
//!
//! The calls go through [`Probe`], so they compile even for a field whose type has no layout. `shape::check` then
//! reports that field once, however many derives the struct has.

use super::Probe;
use crate::layout::block::pack::{measured::pack_growing, stores::zero};
use crate::layout::block::traits::{Order, Word};
use crate::layout::vertex::bytes::copy_field;
use crate::layout::{Layout, Rules, VertexField};
use alloc::vec::Vec;

impl<T: Layout<R> + ?Sized, R: Rules> Probe<T, R> {
    /// Packs `value` as member `I` of the struct `S`, and zeroes the padding around it. `O` is the matrix order of the
    /// struct, and `M` that of the member.
    #[inline(always)]
    pub fn __pack<S: Layout<R> + ?Sized, O: Order, M: Order, const I: usize>(value: &T, out: &mut [Word]) {
        if const { I == 0 && S::SHAPE.word_range(I, O::MAJORITY).start > 0 } {
            zero(out, 0, const { S::SHAPE.word_range(I, O::MAJORITY).start });
        }
        value.pack::<M>(out, const { S::SHAPE.word_range(I, O::MAJORITY).start });
        if const { S::SHAPE.word_range(I, O::MAJORITY).padding() > 0 } {
            zero(
                out,
                const { S::SHAPE.word_range(I, O::MAJORITY).end },
                const { S::SHAPE.word_range(I, O::MAJORITY).padding() },
            );
        }
    }

    /// The member's `Layout::tail_len`.
    #[inline(always)]
    pub fn __tail_len(value: &T) -> usize {
        value.tail_len()
    }

    /// Implements `Layout::pack_converted_tail` for the struct `S`, whose last member stores `value`. `O` and `M` are
    /// as in `__pack`.
    pub fn __pack_converted_tail<S: Layout<R> + ?Sized, O: Order, M: Order>(
        value: &T,
        out: &mut Vec<Word>,
        at: usize,
    ) -> usize {
        let Some(last) = S::SHAPE.fields().last() else { return 0 };
        let at = at + last.start(O::MAJORITY) / 4;
        if last.converted.is_some() {
            pack_growing::<R, T, M>(value, out, at)
        } else {
            value.pack_converted_tail::<M>(out, at)
        }
    }
}

impl<T: VertexField> Probe<T> {
    /// Copies one field of a vertex that has an `as` field to `out[offset..]`.
    #[inline(always)]
    pub fn __pack_attribute(field: &T, offset: usize, out: &mut [u8]) {
        // SAFETY: `VertexField` promises the format.
        unsafe { copy_field((&raw const *field).cast(), &T::FORMAT, &mut out[offset..]) }
    }
}

/// Whether `out`, the words of the struct `S`, has room for member `I`. It has none for a runtime-sized `as` field,
/// which `pack_converted_tail` appends later.
#[inline(always)]
pub fn reaches_member<R: Rules, S: Layout<R> + ?Sized, O: Order, const I: usize>(out: &[Word]) -> bool {
    (const { !S::SHAPE.runtime_sized }) || out.len() > const { S::SHAPE.word_range(I, O::MAJORITY).start }
}

/// The part of `out` that the struct `S` takes, from word `at` on. One bounds check here covers all of its members.
#[inline(always)]
pub fn struct_words_mut<R: Rules, S: Layout<R> + ?Sized, O: Order>(out: &mut [Word], at: usize) -> &mut [Word] {
    if const { S::SHAPE.runtime_sized } {
        &mut out[at..]
    } else {
        &mut out[at..at + const { S::SHAPE.extent(O::MAJORITY).size / 4 }]
    }
}

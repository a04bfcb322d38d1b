//! Packs and unpacks a struct member by member. A derive emits one call for each.
//!
//! The calls go through [`Probe`], so they compile for a field of any type. One with no layout is
//! then reported by `check`, once, however many derives the struct has.

use super::rules::Rules;
use super::shape::Shape;
use super::traits::{Layout, unpack_new};
use super::words::{Order, Target, Word, zero};
use crate::layout::probe::Probe;

impl<T: Layout<R>, R: Rules> Probe<T, R> {
    /// The member's shape.
    pub const SHAPE: Option<&'static Shape> = Some(T::SHAPE);

    /// Packs `value`, in order `M`, as member `I` of a struct `S` in order `O`, with the padding.
    #[inline(always)]
    pub fn pack<S: Layout<R>, O: Order, M: Order, const I: usize>(value: &T, out: &mut [Word]) {
        if const { I == 0 && S::SHAPE.placement(I, O::MAJORITY).start > 0 } {
            zero(out, 0, const { S::SHAPE.placement(I, O::MAJORITY).start });
        }
        value.pack::<M>(out, const { S::SHAPE.placement(I, O::MAJORITY).start });
        if const { S::SHAPE.placement(I, O::MAJORITY).gap() > 0 } {
            zero(
                out,
                const { S::SHAPE.placement(I, O::MAJORITY).end },
                const { S::SHAPE.placement(I, O::MAJORITY).gap() },
            );
        }
    }

    /// The reverse of `pack`.
    ///
    /// # Safety
    /// As for `S::unpack`, and member `I` of `S` is an aligned `T`.
    #[inline(always)]
    pub unsafe fn unpack<S: Layout<R>, O: Order, M: Order, P: Target, const I: usize>(place: *mut S, words: &[Word]) {
        // SAFETY: the offset comes from `offset_of!`, so it names the member within `place`.
        unsafe {
            let member = place.byte_add(const { S::SHAPE.slot(I).rust_offset }).cast();
            T::unpack::<M, P>(member, words, const { S::SHAPE.placement(I, O::MAJORITY).start });
        }
    }

    /// `unpack` for a `repr(packed)` struct, whose members are `Copy`.
    ///
    /// # Safety
    /// As for `S::unpack`, and member `I` of `S` is a `T`.
    #[inline(always)]
    pub unsafe fn unpack_unaligned<S: Layout<R>, O: Order, M: Order, P: Target, const I: usize>(
        place: *mut S,
        words: &[Word],
    ) {
        // SAFETY: as in `unpack`; the write needs no alignment.
        unsafe {
            let value = unpack_new::<R, T, M>(words, const { S::SHAPE.placement(I, O::MAJORITY).start });
            place.byte_add(const { S::SHAPE.slot(I).rust_offset }).cast::<T>().write_unaligned(value);
        }
    }

    /// The member's `Layout::tail_len`.
    #[inline(always)]
    pub fn tail_len(value: &T) -> usize {
        value.tail_len()
    }
}

/// The same calls for a type with no layout. They stand beside a compile error, so they never run.
#[allow(missing_docs, clippy::missing_safety_doc, reason = "they mirror those of `Probe`")]
pub trait NoLayout<T> {
    const SHAPE: Option<&'static Shape> = None;

    fn pack<S, O, M, const I: usize>(_: &T, _: &mut [Word]) {
        unreachable!()
    }

    unsafe fn unpack<S, O, M, P, const I: usize>(_: *mut S, _: &[Word]) {
        unreachable!()
    }

    unsafe fn unpack_unaligned<S, O, M, P, const I: usize>(_: *mut S, _: &[Word]) {
        unreachable!()
    }

    fn tail_len(_: &T) -> usize {
        unreachable!()
    }
}

impl<T, R> NoLayout<T> for Probe<T, R> {}

/// The words of the struct `S` at `out[at]`. One bounds check here covers all of its members.
#[inline(always)]
pub fn struct_words_mut<R: Rules, S: Layout<R>, O: Order>(out: &mut [Word], at: usize) -> &mut [Word] {
    if const { S::SHAPE.runtime_sized } {
        &mut out[at..]
    } else {
        &mut out[at..at + const { S::SHAPE.extent(O::MAJORITY).size / 4 }]
    }
}

/// The words of the struct `S` at `words[at]`.
#[inline(always)]
pub fn struct_words<R: Rules, S: Layout<R>, O: Order>(words: &[Word], at: usize) -> &[Word] {
    if const { S::SHAPE.runtime_sized } {
        &words[at..]
    } else {
        &words[at..at + const { S::SHAPE.extent(O::MAJORITY).size / 4 }]
    }
}

/// Reads back a `skip` field: a new value gets the default, an existing one keeps what it has.
///
/// # Safety
/// `field` is writable.
#[inline(always)]
pub unsafe fn unpack_skipped<T: Skippable, P: Target>(field: *mut T) {
    if P::FRESH {
        // SAFETY: the caller's promise.
        unsafe { field.write_unaligned(T::default()) }
    }
}

/// `Default`, with an error that says why it is needed.
#[diagnostic::on_unimplemented(
    message = "a `skip` field is read back as its default, but `{Self}` has none",
    note = "implement `Default` for it, or wrap it in an `Option`"
)]
pub trait Skippable: Default {}

#[diagnostic::do_not_recommend]
impl<T: Default> Skippable for T {}

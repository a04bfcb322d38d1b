//! Unpacks a struct member by member. A derive emits one call for each.

use super::unpack_new;
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::probe::Probe;
use crate::layout::{Layout, Rules};

impl<T: Layout<R>, R: Rules> Probe<T, R> {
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

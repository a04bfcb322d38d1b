//! Unpacks a struct member by member. A derive emits one call for each.

use super::{ConvertedProbe, Probe};
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::block::unpack::unpack_new;
use crate::layout::{Layout, Rules};

impl<T: Layout<R> + ?Sized, R: Rules> Probe<T, R> {
    /// Reads member `I` of a struct `S` in order `O`, in order `M`.
    ///
    /// # Safety
    /// As for `S::unpack`, and `field` is that member.
    #[inline(always)]
    pub unsafe fn __unpack<S: Layout<R> + ?Sized, O: Order, M: Order, P: Target, const I: usize>(
        field: *mut T,
        words: &[Word],
    ) {
        // SAFETY: the caller's promise.
        unsafe { T::unpack::<M, P>(field, words, const { S::SHAPE.word_range(I, O::MAJORITY).start }) }
    }
}

impl<T, A: Layout<R> + Into<T>, R: Rules> ConvertedProbe<T, A, R> {
    /// As `Probe::__unpack`, for an `as` field.
    ///
    /// # Safety
    /// The same.
    #[inline(always)]
    pub unsafe fn __unpack<S: Layout<R> + ?Sized, O: Order, M: Order, P: Target, const I: usize>(
        field: *mut T,
        words: &[Word],
    ) {
        // SAFETY: the caller's promise. An old value is dropped only once the new one is in its place.
        unsafe {
            let value = unpack_new::<R, A, M>(words, const { S::SHAPE.word_range(I, O::MAJORITY).start }).into();
            let old = (!P::FRESH).then(|| field.read_unaligned());
            field.write_unaligned(value);
            drop(old);
        }
    }
}

impl<T: Default> Probe<T> {
    /// Reads back a `skip` field: a new value gets the default, an existing one keeps what it has.
    ///
    /// # Safety
    /// `field` is writable.
    #[inline(always)]
    pub unsafe fn __unpack_skipped<P: Target>(field: *mut T) {
        if P::FRESH {
            // SAFETY: the caller's promise.
            unsafe { field.write_unaligned(T::default()) }
        }
    }
}

/// The words of the struct `S` at `words[at]`.
#[inline(always)]
pub fn struct_words<R: Rules, S: Layout<R> + ?Sized, O: Order>(words: &[Word], at: usize) -> &[Word] {
    if const { S::SHAPE.runtime_sized } {
        &words[at..]
    } else {
        &words[at..at + const { S::SHAPE.extent(O::MAJORITY).size / 4 }]
    }
}

/// `Default`, with an error that says why it is needed.
#[diagnostic::on_unimplemented(
    message = "a `skip` field whose type has a parameter needs a default, and `{Self}` has none",
    note = "implement `Default` for it, or wrap it in an `Option`"
)]
pub trait Skippable: Default {}

#[diagnostic::do_not_recommend]
impl<T: Default> Skippable for T {}

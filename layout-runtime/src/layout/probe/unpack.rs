//! The calls that a derive emits to unpack a struct, one for each field.

use super::{ConvertedProbe, Probe};
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::block::unpack::unpack_new;
use crate::layout::{Layout, Rules};

impl<T: Layout<R> + ?Sized, R: Rules> Probe<T, R> {
    /// Reads member `I` of the struct `S` from `words`. `O` is the matrix order of the struct, and `M` that of the
    /// member.
    ///
    /// # Safety
    /// - The conditions of `Layout::unpack` hold for `S`.
    /// - `field` points to member `I` of the place that is being filled.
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
    /// Like `Probe::__unpack`, for an `as` field: reads an `A` and converts it to a `T`.
    ///
    /// # Safety
    /// - The conditions of `Layout::unpack` hold for `S`.
    /// - `field` points to member `I` of the place that is being filled.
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
    /// `field` is valid for a write, at any alignment.
    #[inline(always)]
    pub unsafe fn __unpack_skipped<P: Target>(field: *mut T) {
        if P::FRESH {
            // SAFETY: the caller's promise.
            unsafe { field.write_unaligned(T::default()) }
        }
    }
}

/// The part of `words` that the struct `S` takes, from word `at` on.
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

//! The pack and unpack loops that all kinds of array share.

use crate::layout::block::pack::own_bytes;
use crate::layout::block::pack::stores::{LANE, copy, store_lanes, zero};
use crate::layout::block::shape::Shape;
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::{Elements, Layout, Rules};

impl<T> Elements for [T] {
    type Element = T;
}

impl<T, const N: usize> Elements for [T; N] {
    type Element = T;
}

impl<T> Elements for alloc::vec::Vec<T> {
    type Element = T;
}

impl<T: Elements + ?Sized> Elements for alloc::boxed::Box<T> {
    type Element = T::Element;
}

/// An array element of up to this many words is assembled in registers, and stored 16 bytes at a time.
const MAX_STAGED: usize = 32;

/// The array stride of `T`, in words.
pub(super) const fn stride<R: Rules, T: Layout<R>, O: Order>() -> usize {
    Shape::array(R::STANDARD, T::SHAPE, None).extent(O::MAJORITY).stride / 4
}

const fn size<R: Rules, T: Layout<R>, O: Order>() -> usize {
    T::SHAPE.extent(O::MAJORITY).size / 4
}

/// Packs one element and the padding up to the next.
#[inline(always)]
pub(super) fn pack_padded<R: Rules, T: Layout<R>, O: Order>(element: &T, out: &mut [Word], at: usize) {
    element.pack::<O>(out, at);
    if const { stride::<R, T, O>() > size::<R, T, O>() } {
        zero(out, at + const { size::<R, T, O>() }, const { stride::<R, T, O>() - size::<R, T, O>() });
    }
}

#[inline]
pub(super) fn pack<R: Rules, T: Layout<R>, O: Order>(elements: &[T], out: &mut [Word], at: usize) {
    let stride = const { stride::<R, T, O>() };
    let out = &mut out[at..at + elements.len() * stride];
    if let Some(bytes) = own_bytes::<R, [T], O>(elements) {
        return copy(bytes, out.as_flattened_mut());
    }
    if cfg!(debug_assertions) {
        // Unoptimised, the iterators below cost more than the packing does.
        let mut remaining = elements;
        let mut at = 0;
        while let [element, rest @ ..] = remaining {
            pack_padded::<R, T, O>(element, out, at);
            remaining = rest;
            at += stride;
        }
        return;
    }
    for (element, out) in elements.iter().zip(out.chunks_exact_mut(stride)) {
        if const { self::stride::<R, T, O>() % LANE == 0 && self::stride::<R, T, O>() <= MAX_STAGED } {
            let mut staged = [[0; 4]; MAX_STAGED];
            pack_padded::<R, T, O>(element, &mut staged, 0);
            store_lanes(&staged[..stride], out);
        } else {
            pack_padded::<R, T, O>(element, out, 0);
        }
    }
}

/// Reads `count` array elements that start at `words[at]`.
///
/// # Safety
/// - `first` points to `count` consecutive elements.
/// - The conditions of `Layout::unpack` hold for each of them.
#[inline]
pub(super) unsafe fn unpack<R: Rules, T: Layout<R>, O: Order, P: Target>(
    first: *mut T,
    count: usize,
    words: &[Word],
    at: usize,
) {
    let stride = const { stride::<R, T, O>() };
    let words = &words[at..at + count * stride];
    if const { <[T]>::SHAPE.is_one_copy(O::MAJORITY) } {
        // SAFETY: with `same_bytes`, the elements' memory is exactly these words, and the caller has checked any enums.
        return unsafe { first.cast::<Word>().copy_from_nonoverlapping(words.as_ptr(), words.len()) };
    }
    for (index, words) in words.chunks_exact(stride).enumerate() {
        // SAFETY: `index` is below `count`.
        unsafe { T::unpack::<O, P>(first.add(index), words, 0) }
    }
}

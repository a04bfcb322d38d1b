//! `[T]`, `Vec<T>` and `Box<[T]>`: runtime-sized arrays.

use super::elements;
use crate::layout::block::shape::Shape;
use crate::layout::block::traits::{Existing, Fresh, Order, Target, Word};
use crate::layout::{Layout, Rules};
use alloc::{boxed::Box, vec::Vec};

// SAFETY: the shape is that of an array of `T`, and `unpack` fills all of its elements.
#[diagnostic::do_not_recommend]
unsafe impl<R: Rules, T: Layout<R>> Layout<R> for [T] {
    const SHAPE: &'static Shape = &Shape::array(R::STANDARD, T::SHAPE, None);

    #[inline(always)]
    fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
        elements::pack::<R, T, O>(self, out, at);
    }

    #[inline]
    unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize) {
        // SAFETY: the caller's promise.
        unsafe { elements::unpack::<R, T, O, P>(place.cast(), place.len(), words, at) }
    }

    #[inline]
    fn tail_len(&self) -> usize {
        self.len()
    }
}

// SAFETY: the shape does not set `same_bytes`, and `unpack` leaves a valid `Vec`.
#[diagnostic::do_not_recommend]
unsafe impl<R: Rules, T: Layout<R>> Layout<R> for Vec<T> {
    const SHAPE: &'static Shape = &<[T]>::SHAPE.wrapped(false);

    #[inline(always)]
    fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
        elements::pack::<R, T, O>(self, out, at);
    }

    #[inline]
    unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize) {
        let stride = const { elements::stride::<R, T, O>() };
        let count = (words.len() - at) / stride;
        // SAFETY: an existing place holds a valid `Vec` throughout. The elements that are kept are valid. New ones are
        // reserved and initialised before `set_len` includes them.
        unsafe {
            let mut vec = if P::FRESH { Vec::new() } else { place.read_unaligned() };
            place.write_unaligned(Vec::new());
            vec.truncate(count);
            let kept = vec.len();
            vec.reserve(count - kept);
            elements::unpack::<R, T, O, P>(vec.as_mut_ptr(), kept, words, at);
            elements::unpack::<R, T, O, Fresh>(vec.as_mut_ptr().add(kept), count - kept, words, at + kept * stride);
            vec.set_len(count);
            place.write_unaligned(vec);
        }
    }

    #[inline]
    fn tail_len(&self) -> usize {
        self.len()
    }
}

// SAFETY: the shape does not set `same_bytes`, and `unpack` leaves a valid `Box`.
#[diagnostic::do_not_recommend]
unsafe impl<R: Rules, T: Layout<R>> Layout<R> for Box<[T]> {
    const SHAPE: &'static Shape = <Vec<T>>::SHAPE;

    #[inline(always)]
    fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
        elements::pack::<R, T, O>(self, out, at);
    }

    #[inline]
    unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize) {
        // SAFETY: an existing place holds a `Box` throughout; the rest is the caller's promise.
        unsafe {
            let mut vec = if P::FRESH { Vec::new() } else { place.read_unaligned().into_vec() };
            place.write_unaligned(Box::default());
            Vec::<T>::unpack::<O, Existing>(&mut vec, words, at);
            place.write_unaligned(vec.into_boxed_slice());
        }
    }

    #[inline]
    fn tail_len(&self) -> usize {
        self.len()
    }
}

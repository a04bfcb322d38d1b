//! `Box<T>`, which is read straight into the heap so that `T` may be larger than the stack.

use crate::layout::block::shape::Shape;
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::{Layout, Rules};
use alloc::{boxed::Box, vec::Vec};
use core::mem::ManuallyDrop;

// SAFETY: the shape does not set `same_bytes`, and `unpack` leaves a valid `Box`.
#[diagnostic::do_not_recommend]
unsafe impl<R: Rules, T: Layout<R>> Layout<R> for Box<T> {
    const SHAPE: &'static Shape = &T::SHAPE.wrapped(false);

    #[inline(always)]
    fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
        T::pack::<O>(self, out, at);
    }

    #[inline]
    unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize) {
        // SAFETY: a fresh allocation is initialised by `unpack`; an existing one holds a valid `T`.
        unsafe {
            if P::FRESH {
                let mut value = Box::<T>::new_uninit();
                T::unpack::<O, P>(value.as_mut_ptr(), words, at);
                place.write_unaligned(value.assume_init());
            } else {
                let mut value = ManuallyDrop::new(place.read_unaligned());
                T::unpack::<O, P>(&raw mut **value, words, at);
                place.write_unaligned(ManuallyDrop::into_inner(value));
            }
        }
    }

    #[inline]
    fn tail_len(&self) -> usize {
        T::tail_len(self)
    }

    fn pack_converted_tail<O: Order>(&self, out: &mut Vec<Word>, at: usize) -> usize {
        T::pack_converted_tail::<O>(self, out, at)
    }
}

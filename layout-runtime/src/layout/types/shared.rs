//! References and shared pointers, which are written as what they point to and cannot be read.

use crate::layout::block::shape::{Shape, readability::Readability};
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::{Elements, Layout, Rules};
use alloc::borrow::{Cow, ToOwned};
use alloc::vec::Vec;

macro_rules! shared {
    ($($pointer:ty $(: $bound:ident)?),*) => {$(
        // SAFETY: the shape does not set `same_bytes`, and its readability keeps `unpack` from being called.
        #[diagnostic::do_not_recommend]
        unsafe impl<R: Rules, T: Layout<R> + ?Sized $(+ $bound)?> Layout<R> for $pointer {
            const SHAPE: &'static Shape = &Shape { readability: Readability::SHARED, ..T::SHAPE.wrapped(false) };

            #[inline(always)]
            fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
                T::pack::<O>(self, out, at);
            }

            unsafe fn unpack<O: Order, P: Target>(_: *mut Self, _: &[Word], _: usize) {
                unreachable!("reading it does not compile")
            }

            #[inline(always)]
            fn tail_len(&self) -> usize {
                T::tail_len(self)
            }

            fn pack_converted_tail<O: Order>(&self, out: &mut Vec<Word>, at: usize) -> usize {
                T::pack_converted_tail::<O>(self, out, at)
            }
        }

        impl<T: Elements + ?Sized $(+ $bound)?> Elements for $pointer {
            type Element = T::Element;
        }
    )*};
}

shared!(&T, &mut T, alloc::rc::Rc<T>, Cow<'_, T>: ToOwned);
#[cfg(target_has_atomic = "ptr")]
shared!(alloc::sync::Arc<T>);

//! `Array<T, N>`, which is an array at every length.

use super::elements;
use crate::layout::block::shape::Shape;
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::{Elements, Layout, Rules};
use core::ops::{Deref, DerefMut};

/// A GLSL array, also where `[T; N]` would be a vector or matrix.
///
/// ```
/// use layout_runtime::{Array, std140};
///
/// assert_eq!(std140::size_of::<[f32; 3]>(), 12); // vec3
/// assert_eq!(std140::size_of::<Array<f32, 3>>(), 48); // float[3]
/// assert_eq!(Array([1.0, 2.0, 3.0])[1], 2.0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Array<T, const N: usize>(pub [T; N]);

// SAFETY: the type is transparent over N elements, and `unpack` fills them all.
#[diagnostic::do_not_recommend]
unsafe impl<R: Rules, T: Layout<R>, const N: usize> Layout<R> for Array<T, N> {
    const SHAPE: &'static Shape = &Shape::array(R::STANDARD, T::SHAPE, Some(N));

    #[inline(always)]
    fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
        elements::pack::<R, T, O>(&self.0, out, at);
    }

    #[inline(always)]
    unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize) {
        // SAFETY: the caller's promise.
        unsafe { elements::unpack::<R, T, O, P>(place.cast(), N, words, at) }
    }
}

impl<T, const N: usize> Elements for Array<T, N> {
    type Element = T;
}

impl<T: Default, const N: usize> Default for Array<T, N> {
    fn default() -> Self {
        Self(core::array::from_fn(|_| T::default()))
    }
}

impl<T, const N: usize> Deref for Array<T, N> {
    type Target = [T; N];

    fn deref(&self) -> &[T; N] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for Array<T, N> {
    fn deref_mut(&mut self) -> &mut [T; N] {
        &mut self.0
    }
}

impl<T, const N: usize> AsRef<[T]> for Array<T, N> {
    fn as_ref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const N: usize> AsMut<[T]> for Array<T, N> {
    fn as_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T, const N: usize> From<[T; N]> for Array<T, N> {
    fn from(elements: [T; N]) -> Self {
        Self(elements)
    }
}

impl<T, const N: usize> From<Array<T, N>> for [T; N] {
    fn from(array: Array<T, N>) -> Self {
        array.0
    }
}

impl<T, const N: usize> IntoIterator for Array<T, N> {
    type Item = T;
    type IntoIter = core::array::IntoIter<T, N>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a Array<T, N> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a mut Array<T, N> {
    type Item = &'a mut T;
    type IntoIter = core::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter_mut()
    }
}

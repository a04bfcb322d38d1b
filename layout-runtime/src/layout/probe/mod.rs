//! Lets generated code ask whether a type implements a trait, without a bound that requires it.
//!
//! `Probe::<T>::__SHAPE` finds the inherent item if its bounds hold for `T`, and otherwise the default in
//! `FallbackConsts` or `FallbackMethods`. Each name starts with `__`, since a user's blanket trait with an item of the
//! same name would make the fallback ambiguous.

pub(crate) mod pack;
pub(crate) mod unpack;

use crate::layout::block::shape::{Shape, suggestion::TypeSuggestion};
use crate::layout::block::traits::Word;
use crate::layout::types::unsupported::Unsupported;
use crate::layout::{Attribute, Format, Layout, Rules, Vertex, VertexField};
use core::marker::PhantomData;

/// Its associated items tell which traits `T` implements. `R` selects std140 or std430, where that matters.
pub struct Probe<T: ?Sized, R = ()>(PhantomData<(*const T, R)>);

/// Like [`Probe`], for a field of type `T` with `#[layout(as = A)]`.
pub struct ConvertedProbe<T, A: ?Sized, R>(PhantomData<(T, *const A, R)>);

impl<T: Layout<R> + ?Sized, R: Rules> Probe<T, R> {
    /// The shape of `T`.
    pub const __SHAPE: Option<&'static Shape> = Some(T::SHAPE);

    /// Whether `T` is, or ends in, a runtime-sized array.
    pub const __IS_RUNTIME_SIZED: bool = T::SHAPE.runtime_sized;
}

impl<T: Unsupported + ?Sized, R> Probe<T, R> {
    /// The type to suggest in place of an unsupported `T`.
    pub const __SUGGESTION: Option<&'static TypeSuggestion> = Some(&T::SUGGESTION);
}

impl<T> Probe<T> {
    /// The size of `T`.
    pub const __SIZE: Option<usize> = Some(size_of::<T>());
}

impl<T: Default> Probe<T> {
    /// Whether `T` implements `Default`.
    pub const __HAS_DEFAULT: bool = true;
}

impl<T: Vertex> Probe<T> {
    /// The attributes of `T` as a vertex.
    pub const __ATTRIBUTES: Option<&'static [Attribute]> = Some(T::ATTRIBUTES);
}

impl<T: VertexField> Probe<T> {
    /// The format of `T` as a field of a vertex.
    pub const __FORMAT: Option<Format> = Some(T::FORMAT);
}

impl<T, A: Layout<R> + Into<T>, R: Rules> ConvertedProbe<T, A, R> {
    /// Whether `A` converts back to `T`, so that the field can be read.
    pub const __REVERSIBLE: bool = true;
}

/// The values of the probes' consts for a type that lacks the trait in question.
#[allow(missing_docs, reason = "they mirror those above")]
pub trait FallbackConsts {
    const __SHAPE: Option<&'static Shape> = None;

    const __IS_RUNTIME_SIZED: bool = false;
    const __SIZE: Option<usize> = None;
    const __HAS_DEFAULT: bool = false;
    const __ATTRIBUTES: Option<&'static [Attribute]> = None;
    const __FORMAT: Option<Format> = None;
    const __REVERSIBLE: bool = false;
    const __SUGGESTION: Option<&'static TypeSuggestion> = None;
}

impl<T: ?Sized, R> FallbackConsts for Probe<T, R> {}
impl<T, A: ?Sized, R> FallbackConsts for ConvertedProbe<T, A, R> {}

/// The pack and unpack methods for a type that lacks the trait in question. Those that panic never run, since a compile
/// error comes first.
#[allow(missing_docs, clippy::missing_safety_doc, reason = "they mirror those of `Probe`")]
pub trait FallbackMethods<T: ?Sized> {
    fn __pack<S: ?Sized, O, M, const __I: usize>(_: &T, _: &mut [Word]) {
        unreachable!()
    }

    fn __pack_attribute(_: &T, _: usize, _: &mut [u8]) {
        unreachable!()
    }

    fn __tail_len(_: &T) -> usize {
        unreachable!()
    }

    fn __pack_converted_tail<S: ?Sized, O, M>(_: &T, _: &mut alloc::vec::Vec<Word>, _: usize) -> usize {
        unreachable!()
    }

    /// # Safety
    /// None: it only has the signature of `Probe::__unpack`.
    unsafe fn __unpack<S: ?Sized, O, M, P, const __I: usize>(_: *mut T, _: &[Word]) {
        unreachable!()
    }

    /// Leaves a skipped field that has no `Default` as it is. Such a struct is only read into an existing value.
    ///
    /// # Safety
    /// None: it only has the signature of `Probe::__unpack_skipped`.
    unsafe fn __unpack_skipped<P>(_: *mut T) {}
}

impl<T: ?Sized, R> FallbackMethods<T> for Probe<T, R> {}
impl<T, A: ?Sized, R> FallbackMethods<T> for ConvertedProbe<T, A, R> {}

/// Fails to compile unless `holds`.
#[track_caller]
pub const fn require(holds: bool, message: &str) {
    assert!(holds, "{}", message);
}

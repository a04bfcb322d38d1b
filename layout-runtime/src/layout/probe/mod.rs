//! Lets generated code ask whether a type has a trait, without demanding that it does.
//!
//! An inherent item takes precedence over a trait's, but only where its bounds hold. Each name starts
//! with `__`, or a user's blanket trait with an item of the same name would make the fallback ambiguous.

pub(crate) mod pack;
pub(crate) mod unpack;

use crate::layout::block::shape::{Shape, suggestion::TypeSuggestion};
use crate::layout::block::traits::Word;
use crate::layout::types::unsupported::Unsupported;
use crate::layout::{Attribute, Format, Layout, Rules, Vertex, VertexField};
use core::marker::PhantomData;

/// The question, about `T` under the rules `R`.
pub struct Probe<T: ?Sized, R = ()>(PhantomData<(*const T, R)>);

/// The question, about a field `T` that is stored as an `A`.
pub struct ConvertedProbe<T, A: ?Sized, R>(PhantomData<(T, *const A, R)>);

impl<T: Layout<R> + ?Sized, R: Rules> Probe<T, R> {
    /// The shape of `T`.
    pub const __SHAPE: Option<&'static Shape> = Some(T::SHAPE);

    /// `T` is, or ends in, a runtime-sized array.
    pub const __IS_RUNTIME_SIZED: bool = T::SHAPE.runtime_sized;
}

impl<T: Unsupported + ?Sized, R> Probe<T, R> {
    /// What a block can hold in place of `T`.
    pub const __SUGGESTION: Option<&'static TypeSuggestion> = Some(&T::SUGGESTION);
}

impl<T> Probe<T> {
    /// The size of `T`.
    pub const __SIZE: Option<usize> = Some(size_of::<T>());
}

impl<T: Default> Probe<T> {
    /// `T` has a default.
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
    /// The field can be read back.
    pub const __REVERSIBLE: bool = true;
}

/// The answers for all other types.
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

/// The calls of packing and unpacking for all other types. A compile error stands before each that would matter.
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

    unsafe fn __unpack<S: ?Sized, O, M, P, const __I: usize>(_: *mut T, _: &[Word]) {
        unreachable!()
    }

    /// Only an existing value is read into, and it keeps what it has.
    unsafe fn __unpack_skipped<P>(_: *mut T) {}
}

impl<T: ?Sized, R> FallbackMethods<T> for Probe<T, R> {}
impl<T, A: ?Sized, R> FallbackMethods<T> for ConvertedProbe<T, A, R> {}

/// Fails to compile unless `holds`.
#[track_caller]
pub const fn require(holds: bool, message: &str) {
    assert!(holds, "{}", message);
}

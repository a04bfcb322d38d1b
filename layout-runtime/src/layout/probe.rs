//! Lets generated code ask whether a type has a trait, without demanding that it does.
//!
//! An inherent const takes precedence over a trait's, but only where its bounds hold.

use super::block::{shape::Shape, traits::Word};
use super::{Layout, Rules, Vertex, VertexField};
use core::marker::PhantomData;

/// The question, about `T` under the rules `R`.
pub struct Probe<T, R = ()>(PhantomData<(T, R)>);

impl<T: Layout<R>, R: Rules> Probe<T, R> {
    /// `T` has a layout.
    pub const IS_BLOCK: bool = true;
    /// `T` is a vector or matrix, not an array.
    pub const IS_VECTOR: bool = T::SHAPE.value_type().is_some();
}

impl<T: Vertex> Probe<T> {
    /// `T` is a vertex.
    pub const IS_VERTEX: bool = true;
}

impl<T: VertexField> Probe<T> {
    /// `T` can be a field of a vertex.
    pub const IS_VERTEX_FIELD: bool = true;
}

/// The answers for all other types.
pub trait Otherwise {
    /// No.
    const IS_BLOCK: bool = false;
    /// No.
    const IS_VECTOR: bool = false;
    /// No.
    const IS_VERTEX: bool = false;
    /// No.
    const IS_VERTEX_FIELD: bool = false;
}

impl<T, R> Otherwise for Probe<T, R> {}

/// Fails to compile unless one of the answers is yes.
#[track_caller]
pub const fn require_either(answers: [bool; 2], message: &str) {
    assert!(answers[0] || answers[1], "{}", message);
}

/// The same calls for a type with no layout. They stand beside a compile error, so they never run.
#[allow(missing_docs, clippy::missing_safety_doc, reason = "they mirror those of `Probe`")]
pub trait NoLayout<T> {
    const SHAPE: Option<&'static Shape> = None;

    fn pack<S, O, M, const I: usize>(_: &T, _: &mut [Word]) {
        unreachable!()
    }

    unsafe fn unpack<S, O, M, P, const I: usize>(_: *mut S, _: &[Word]) {
        unreachable!()
    }

    unsafe fn unpack_unaligned<S, O, M, P, const I: usize>(_: *mut S, _: &[Word]) {
        unreachable!()
    }

    fn tail_len(_: &T) -> usize {
        unreachable!()
    }
}

impl<T, R> NoLayout<T> for Probe<T, R> {}

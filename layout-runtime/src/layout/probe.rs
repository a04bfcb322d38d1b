//! Lets generated code ask whether a type has a trait, without demanding that it does.
//!
//! An inherent const takes precedence over a trait's, but only where its bounds hold.

use crate::{Layout, Rules, Vertex, VertexField};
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

//! What a function asks of a type beyond its bounds.
//!
//! These fail when code is generated. rustc then shows the call of the first function that names the const, so
//! each public function names it itself, and the error has a line of the user's.

use super::rules::Rules;
use super::shape::size::fixed_size;
use super::traits::Layout;
use core::marker::PhantomData;

/// About `T` under the rules `R`, beside `U`.
pub(crate) struct StaticAssert<R, T: ?Sized, U: ?Sized = T>(PhantomData<(R, *const T, *const U)>);

impl<R: Rules, T: Layout<R> + ?Sized> StaticAssert<R, T> {
    /// `T` has no runtime-sized array, and this size.
    pub(crate) const FIXED_SIZE: usize = fixed_size(T::SHAPE);
}

#[cfg(feature = "gl")]
impl<R: Rules, T: Layout<R> + ?Sized, U: Layout<R> + ?Sized> StaticAssert<R, T, U> {
    /// A `U` is the same block as a `T`.
    pub(crate) const SAME_LAYOUT: () = assert!(
        T::SHAPE.same_layout(U::SHAPE.checked(), crate::layout::Majority::ColumnMajor),
        "`write_from` needs a type with the same members as the buffer's, of the same names and GLSL types"
    );
}

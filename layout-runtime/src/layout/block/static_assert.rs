//! Compile-time requirements on a type that a trait bound cannot express.
//!
//! These consts fail when code is generated. rustc then shows the call of the first function that names the const. So
//! each public function names it directly, which makes the error point at a line of the user's code.

use super::rules::Rules;
use super::shape::size::fixed_size;
use super::traits::Layout;
use core::marker::PhantomData;

/// Compile-time assertions on `T` under the rules `R`. `U` is the source type of `write_from`.
pub(crate) struct StaticAssert<R, T: ?Sized, U: ?Sized = T>(PhantomData<(R, *const T, *const U)>);

impl<R: Rules, T: Layout<R> + ?Sized> StaticAssert<R, T> {
    /// The size of `T`. Asserts that `T` has no runtime-sized array.
    pub(crate) const FIXED_SIZE: usize = fixed_size(T::SHAPE);
}

#[cfg(feature = "gl")]
impl<R: Rules, T: Layout<R> + ?Sized, U: Layout<R> + ?Sized> StaticAssert<R, T, U> {
    /// Asserts that `U` has the same members and offsets as `T`.
    pub(crate) const SAME_LAYOUT: () = assert!(
        T::SHAPE.same_layout(U::SHAPE.checked(), crate::layout::Majority::ColumnMajor),
        "`write_from` needs a type with the same members as the buffer's, of the same names and GLSL types"
    );
}

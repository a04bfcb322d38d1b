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
    pub(crate) const FIXED_SIZE: usize = fixed_size(T::SHAPE, R::STANDARD);
}

#[cfg(feature = "gl")]
impl<R: Rules, T: Layout<R> + ?Sized, U: Layout<R> + ?Sized> StaticAssert<R, T, U> {
    /// Asserts that `U` has the same members and offsets as `T`.
    pub(crate) const SAME_LAYOUT: () = assert!(
        T::SHAPE.same_layout(U::SHAPE.checked(), crate::layout::Majority::ColumnMajor),
        "`write_from` needs a type with the same members as the buffer's, of the same names and GLSL types"
    );
}

#[cfg(feature = "gl")]
impl<R: Rules, T: Layout<R> + ?Sized> StaticAssert<R, T> {
    /// The number of integers that `T` starts with. Asserts that they are enough for a draw without indices.
    pub(crate) const DRAW_COMMAND: usize = match T::SHAPE.checked().leading_integers() {
        count if count >= 4 || T::SHAPE.reported => count,
        _ => panic!(
            "this type cannot be a command of `draw_indirect`; start it with `count`, `instance_count`, `first` and \
             `base_instance`, each a `u32` and with no padding between them; for an array with indices, put \
             `base_vertex: i32` before the last"
        ),
    };

    /// Asserts that `T` starts with the three counts of a dispatch.
    pub(crate) const DISPATCH_COMMAND: () = assert!(
        T::SHAPE.checked().leading_integers() >= 3 || T::SHAPE.reported,
        "`dispatch_indirect` needs the three numbers of work groups; name a member of type `[u32; 3]`"
    );
}

//! `Layout`, the trait behind `#[derive(Std140)]` and `#[derive(Std430)]`, and the types in its methods.

use super::rules::{Rules, Std140Layout, Std430Layout};
use super::shape::Shape;
use crate::layout::Majority;
use alloc::vec::Vec;

/// A type with a layout under the rules `R`. In bounds, [`Std140`] and [`Std430`] say the same.
///
/// # Safety
/// Implement it only through the derives. The crate relies on these:
/// - `SHAPE` tells the truth about the type's fields, their Rust offsets and its enum values.
/// - `unpack` leaves a valid value in its place.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a member of a block",
    label = "no `{R}` for this type",
    note = "on a struct or enum of your own, add the `#[derive(Std140)]` or `#[derive(Std430)]` that the block has",
    note = "the types of glam 0.32 to 0.34, mint and nalgebra 0.35 each need a feature of layout-runtime",
    note = "in place of `usize` or a narrow integer, use `u32` or `i32`",
    note = "`#[layout(skip)]` leaves a field out; `#[layout(as = Type)]` stores one that has `Into<Type>`, \
            and its path in `field!` ends with `as Type`"
)]
pub unsafe trait Layout<R: Rules> {
    #[doc(hidden)]
    const SHAPE: &'static Shape;

    /// Writes every word of the value, padding included, from `out[at]` on. A runtime-sized `as` field is left out
    /// if `out` ends where it starts.
    #[doc(hidden)]
    fn pack<O: Order>(&self, out: &mut [Word], at: usize);

    /// Reads the value that starts at `words[at]`. A runtime-sized array takes all that is left.
    ///
    /// # Safety
    /// - `place` is writable, at any alignment, and holds a valid value unless `P::FRESH`.
    /// - `SHAPE.readability` allows reading into that kind of place.
    /// - Every enum in `words` has one of its discriminants.
    #[doc(hidden)]
    unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize);

    /// The number of elements in the runtime-sized array at the end.
    #[doc(hidden)]
    #[inline]
    fn tail_len(&self) -> usize {
        0
    }

    /// Converts the runtime-sized `as` field, and appends it to `out`, in which `self` starts at word `at`. Returns the
    /// number of its elements.
    #[doc(hidden)]
    fn pack_converted_tail<O: Order>(&self, _out: &mut Vec<Word>, _at: usize) -> usize {
        0
    }

    /// Writes a column of a row-major matrix, whose components lie `step` words apart.
    #[doc(hidden)]
    #[inline(always)]
    fn scatter<O: Order>(&self, out: &mut [Word], at: usize, _step: usize) {
        self.pack::<O>(out, at);
    }

    /// Reads a vector or matrix whose elements lie `step` words apart. The reverse of `scatter`.
    ///
    /// # Safety
    /// - The conditions of `unpack` hold.
    /// - `Self` is a vector or matrix, since at most four elements are filled.
    #[doc(hidden)]
    #[inline(always)]
    unsafe fn gather<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize, _step: usize) {
        // SAFETY: the caller's promise.
        unsafe { Self::unpack::<O, P>(place, words, at) }
    }
}

/// A type that can be, or be inside, a `layout(std140)` block. Derive it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no std140 layout",
    note = "on a struct of your own, add `#[derive(Std140)]`; if it has that, one of its type parameters lacks the layout",
    note = "for a vector or matrix of glam 0.32, 0.33 or 0.34, turn on layout-runtime's feature `glam-032`, `glam-033` or \
            `glam-034`; give any other as a plain array, such as `[[f32; 4]; 4]`, from `into()` or glam's `to_cols_array_2d()`",
    note = "in place of `usize` or a narrow integer, use `u32` or `i32`; in place of a texture, the number of its unit"
)]
pub trait Std140: Layout<Std140Layout> {}

#[diagnostic::do_not_recommend]
impl<T: Layout<Std140Layout> + ?Sized> Std140 for T {}

/// A type that can be, or be inside, a `layout(std430)` block. Derive it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no std430 layout",
    note = "on a struct of your own, add `#[derive(Std430)]`, which `set_uniform` needs on every GL version; if it has \
            that, one of its type parameters lacks the layout",
    note = "for a vector or matrix of glam 0.32, 0.33 or 0.34, turn on layout-runtime's feature `glam-032`, `glam-033` or \
            `glam-034`; give any other as a plain array, such as `[[f32; 4]; 4]`, from `into()` or glam's `to_cols_array_2d()`",
    note = "in place of `usize` or a narrow integer, use `u32` or `i32`; in place of a texture, the number of its unit"
)]
pub trait Std430: Layout<Std430Layout> {}

#[diagnostic::do_not_recommend]
impl<T: Layout<Std430Layout> + ?Sized> Std430 for T {}

/// An array, or a pointer to one, of which `set_at` and `get_at` can take some elements.
#[diagnostic::on_unimplemented(
    message = "this call needs an array, and `{Self}` is none",
    note = "end the path of `field!` at the array"
)]
pub trait Elements {
    /// The type of each element.
    type Element;
}

/// Four bytes at any alignment. Every offset and size in a block is a multiple of four, so packing counts in words.
pub type Word = [u8; 4];

/// A matrix order ([`Majority`]) as a type parameter, so that offsets stay compile-time constants.
pub trait Order {
    /// The majority.
    const MAJORITY: Majority;
}

/// [`Majority::ColumnMajor`]
pub(crate) enum ByColumn {}

/// [`Majority::RowMajor`]
pub enum ByRow {}

impl Order for ByColumn {
    const MAJORITY: Majority = Majority::ColumnMajor;
}

impl Order for ByRow {
    const MAJORITY: Majority = Majority::RowMajor;
}

/// Says whether `unpack` writes to uninitialised memory or over an existing value.
pub trait Target {
    /// True if the place is uninitialised. Otherwise it holds a value, whose allocations are reused.
    const FRESH: bool;
}

pub(crate) enum Fresh {}

pub(crate) enum Existing {}

impl Target for Fresh {
    const FRESH: bool = true;
}

impl Target for Existing {
    const FRESH: bool = false;
}

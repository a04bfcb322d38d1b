//! Typed paths to one member of a block.

use super::resolve::{MemberLayout, PathTypes, ResolvedPath};
use crate::layout::Majority;
use crate::layout::block::pack::measured::Measured;
use crate::layout::block::pack::{own_bytes, stores::as_words_mut};
use crate::layout::block::shape::size::Sizing;
use crate::layout::block::traits::{ByColumn, ByRow, Layout};
use crate::layout::block::{error::DataError, rules::Rules};
use crate::layout::message::Part::{Number, Text};
use crate::layout::message::fail;
use core::{fmt, marker::PhantomData, ops::Range};

/// A member of type `F` within a block of type `T`, under the rules `R`. [`field!`](crate::field)
/// makes one.
pub struct Field<T: ?Sized, F: ?Sized, R> {
    pub(crate) path: &'static str,
    offset: usize,
    member_layout: MemberLayout,
    /// The first index that is out of range for its fixed-size array, and that array's length.
    out_of_range: Option<(usize, usize)>,
    /// The index into a runtime-sized array, which only a buffer can check.
    tail_index: Option<usize>,
    types: PathTypes<T, F, R>,
}

/// Names a member of a block, for `set` and `get`: `field!(Type, path)`.
///
/// The path has fields and indices as in Rust, and an index may be any `usize` expression. It
/// reaches into structs, arrays, vectors and matrices. A wrong name does not compile; an index out
/// of range is an error from `set`. A field with `#[layout(as = [f32; 3])]` is set to a value of that
/// type: `field!(Frame, eye as [f32; 3])`.
///
/// Where the block is itself an array, start with the index: `field!(Vec<Particle>, [i].position)`. With no path,
/// `field!(Vec<Particle>)` names the whole array, for `set_at` and `get_at`.
///
/// ```
/// use layout_runtime::{Field, Std140, Std140Layout, field};
///
/// #[derive(Std140)]
/// struct Light { color: [f32; 3], radius: f32 }
/// #[derive(Std140)]
/// struct Scene { time: f32, lights: [Light; 8] }
///
/// let i = 2;
/// let radius: Field<Scene, f32, Std140Layout> = field!(Scene, lights[i].radius);
/// assert_eq!(radius.offset()?, 16 + 2 * 16 + 12);
/// # Ok::<(), layout_runtime::DataError>(())
/// ```
#[macro_export]
macro_rules! field {
    ($block:ty $(,)?) => {
        $crate::__field!(($block, _, resolve, ::core::stringify!($block)) () () ())
    };
    ($block:ty, $($path:tt)+) => {
        $crate::__field!(@start $block, _, resolve, $($path)+)
    };
}

/// Splits a path into its `PathStep`s, its index expressions, and a Rust place expression that gives the member's type.
#[doc(hidden)]
#[macro_export]
macro_rules! __field {
    (@start $block:ty, $rules:ty, $how:ident, [$($index:tt)+] $($rest:tt)*) => {
        $crate::__field!(($block, $rules, $how, ::core::stringify!([$($index)+] $($rest)*)) () () () [$($index)+] $($rest)*)
    };
    (@start $block:ty, $rules:ty, $how:ident, $($path:tt)+) => {
        $crate::__field!(($block, $rules, $how, ::core::stringify!($($path)+)) () () () . $($path)+)
    };
    ($head:tt ($($step:tt)*) ($($index:tt)*) ($($place:tt)*) . $name:tt $($rest:tt)*) => {
        $crate::__field!(
            $head
            ($($step)* $crate::__private::PathStep::Name(::core::stringify!($name)),)
            ($($index)* 0,)
            ($($place)* . $name)
            $($rest)*
        )
    };
    ($head:tt ($($step:tt)*) ($($index:tt)*) ($($place:tt)*) [$next:expr] $($rest:tt)*) => {
        $crate::__field!(
            $head ($($step)* $crate::__private::PathStep::Index,) ($($index)* $next,) ($($place)* [0_usize]) $($rest)*
        )
    };
    (($block:ty, $rules:ty, $how:ident, $path:expr) ($($step:tt)*) ($($index:tt)*) ($($place:tt)*) as $stored:ty $(,)?) => {
        $crate::Field::<$block, $stored, $rules>::__new(
            |__block| {
                let _ = &raw const (*__block) $($place)*;
                ::core::unreachable!()
            },
            const { $crate::__private::ResolvedPath::resolve_as($path, [$($step)*]) },
            [$($index)*],
        )
    };
    (($block:ty, $rules:ty, $how:ident, $path:expr) ($($step:tt)*) ($($index:tt)*) ($($place:tt)*) $(,)?) => {
        $crate::Field::<$block, _, $rules>::__new(
            |__block| &raw const (*__block) $($place)*,
            const { $crate::__private::ResolvedPath::$how($path, [$($step)*]) },
            [$($index)*],
        )
    };
}

impl<T: ?Sized, F: ?Sized, R> Field<T, F, R> {
    /// `_place` is never called: it makes rustc check the path and infer `F`.
    #[doc(hidden)]
    #[inline]
    pub const fn __new<const N: usize>(
        _place: fn(&T) -> *const F,
        resolved: ResolvedPath<T, F, R, N>,
        indices: [usize; N],
    ) -> Self {
        let ResolvedPath { path, base, subscripts, member_layout, .. } = resolved;
        let mut field =
            Self { path, offset: base, member_layout, out_of_range: None, tail_index: None, types: PhantomData };
        let mut step = 0;
        while step < N {
            let index = indices[step];
            match subscripts[step].len {
                Some(len) if index >= len && field.out_of_range.is_none() => field.out_of_range = Some((index, len)),
                Some(_) => {}
                None => field.tail_index = Some(index),
            }
            field.offset = field.offset.saturating_add(index.saturating_mul(subscripts[step].stride));
            step += 1;
        }
        field
    }

    /// The offset for `offset_of!`, which evaluates it at compile time. An index out of range is then a compile error.
    #[doc(hidden)]
    #[track_caller]
    pub const fn __const_offset(self) -> usize {
        match self.out_of_range {
            Some((index, len)) => fail(
                "index {} in `{}` is out of range: the length is {}",
                &[Number(index), Text(self.path), Number(len)],
            ),
            None => self.offset,
        }
    }

    /// The member's offset in bytes from the start of the block.
    ///
    /// # Errors
    /// An index is past the end of a fixed-size array.
    #[inline]
    pub fn offset(&self) -> Result<usize, DataError> {
        match self.out_of_range {
            Some((index, len)) => Err(DataError::IndexOutOfRange { path: self.path, index, len }),
            None => Ok(self.offset),
        }
    }
}

#[cfg_attr(not(feature = "gl"), expect(dead_code, reason = "only buffers set members"))]
impl<T: ?Sized, F: Layout<R> + ?Sized, R: Rules> Field<T, F, R> {
    #[inline]
    pub(crate) fn measure<'a>(&self, value: &'a F) -> Measured<'a, F, R> {
        match self.majority() {
            Majority::RowMajor => Measured::in_order::<ByRow>(value),
            Majority::ColumnMajor => Measured::new(value),
        }
    }

    /// The order of the member's matrices, once its bytes lie in one range.
    #[inline]
    pub(crate) fn majority(&self) -> Majority {
        match self.member_layout {
            MemberLayout::Contiguous(majority) => majority,
            MemberLayout::Scattered(_) => Majority::ColumnMajor,
        }
    }

    /// The member's packed size in bytes, if a runtime-sized array in it has `tail_len` elements.
    #[inline]
    pub(crate) fn size(&self, tail_len: usize) -> usize {
        let sizing = match self.majority() {
            Majority::RowMajor => const { Sizing::of(F::SHAPE, Majority::RowMajor) },
            Majority::ColumnMajor => const { Sizing::of(F::SHAPE, Majority::ColumnMajor) },
        };
        sizing.with_tail(tail_len)
    }

    #[inline]
    pub(crate) fn pack(&self, value: &F, out: &mut [u8]) {
        match self.majority() {
            Majority::RowMajor => value.pack::<ByRow>(as_words_mut(out), 0),
            Majority::ColumnMajor => value.pack::<ByColumn>(as_words_mut(out), 0),
        }
    }

    /// The memory of `value`, if it already has the member's layout and so needs no packing.
    #[inline]
    pub(crate) fn own_bytes<'a>(&self, value: &'a F) -> Option<&'a [u8]> {
        match self.majority() {
            Majority::RowMajor => None,
            Majority::ColumnMajor => own_bytes::<R, F, ByColumn>(value),
        }
    }

    #[inline]
    pub(crate) fn checked_offset(&self, tail_len: usize) -> Result<usize, DataError> {
        match self.tail_index {
            Some(index) if index >= tail_len => {
                self.offset().and(Err(DataError::IndexOutOfRange { path: self.path, index, len: tail_len }))
            }
            _ => self.offset(),
        }
    }

    /// Where the member's packed bytes lie in a block whose runtime-sized array has `tail_len` elements. Each run is an
    /// offset in the block and a range of the packed bytes. Only a column of a row-major matrix has more than one.
    #[inline]
    pub(crate) fn runs(
        &self,
        tail_len: usize,
    ) -> Result<impl Iterator<Item = (usize, Range<usize>)> + use<T, F, R>, DataError> {
        let offset = self.checked_offset(tail_len)?;
        let (count, run, step) = match (self.member_layout, const { F::SHAPE.value_type() }) {
            (MemberLayout::Scattered(step), Some(column)) => (column.rows, column.scalar.size(), step),
            _ => (1, self.size(tail_len), 0),
        };
        Ok((0..count).map(move |index| (offset + index * step, index * run..(index + 1) * run)))
    }

    /// Refuses a `value` that would change the length of the block's runtime-sized array.
    #[inline]
    pub(crate) fn require_len(&self, value: &Measured<'_, F, R>, tail_len: usize) -> Result<(), DataError> {
        if const { F::SHAPE.runtime_sized } && value.tail_len != tail_len {
            return Err(DataError::LengthChanged { path: self.path, new: value.tail_len, current: tail_len });
        }
        Ok(())
    }
}

/// Where the elements of an array lie in a block.
#[cfg(feature = "gl")]
#[derive(Clone, Copy)]
pub(crate) struct ArrayPlace {
    pub offset: usize,
    pub stride: usize,
    pub len: usize,
}

#[cfg(feature = "gl")]
impl<T: ?Sized, F: Layout<R> + crate::layout::Elements<Element: Layout<R>> + ?Sized, R: Rules> Field<T, F, R> {
    /// Locates this array in a block whose runtime-sized array has `tail_len` elements.
    #[inline]
    pub(crate) fn array(&self, tail_len: usize) -> Result<ArrayPlace, DataError> {
        use crate::layout::block::shape::Kind;
        let len = const {
            let Kind::Array { element, len } = F::SHAPE.kind else {
                fail("this call needs an array, and the member is a vector or matrix; use `set` or `get`", &[])
            };
            assert!(
                element.same_layout(F::Element::SHAPE, Majority::ColumnMajor),
                "`Elements` names another type than the array holds"
            );
            len
        };
        let offset = self.checked_offset(tail_len)?;
        Ok(ArrayPlace { offset, stride: F::SHAPE.extent(self.majority()).stride, len: len.unwrap_or(tail_len) })
    }

    /// The path to `count` elements of this array from `first` on, typed as a slice, for `set_at` and `get_at`.
    pub(crate) fn elements(
        self,
        first: usize,
        count: usize,
        tail_len: usize,
    ) -> Result<Field<T, [F::Element], R>, DataError> {
        let Self { path, member_layout, .. } = self;
        let ArrayPlace { offset, stride, len } = self.array(tail_len)?;
        if first.saturating_add(count) > len {
            return Err(DataError::IndexOutOfRange { path, index: first.saturating_add(count.saturating_sub(1)), len });
        }
        let offset = offset + first * stride;
        Ok(Field { path, offset, member_layout, out_of_range: None, tail_index: None, types: PhantomData })
    }
}

impl<T: ?Sized, F: ?Sized, R> Clone for Field<T, F, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, F: ?Sized, R> Copy for Field<T, F, R> {}

impl<T: ?Sized, F: ?Sized, R> fmt::Debug for Field<T, F, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Field").field("path", &self.path).field("offset", &self.offset()).finish()
    }
}

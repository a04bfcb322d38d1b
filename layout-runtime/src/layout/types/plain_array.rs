//! `[T; N]`, which is a vector, a matrix or an array.

use super::elements;
use crate::layout::block::pack::stores::zero;
use crate::layout::block::shape::{Kind, Shape};
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::value_type::Majority;
use crate::layout::{Layout, Rules};

/// How the elements of a `[T; N]` are laid out. Distances are in words.
#[derive(Clone, Copy)]
struct ArrayLayout {
    form: Form,
    /// The distance between a vector's components, a matrix's columns or rows, or an array's elements.
    stride: usize,
    /// The size of one component.
    scalar: usize,
    rows: usize,
}

/// What a `[T; N]` is in GLSL. `Columns` and `Rows` are a column-major and a row-major matrix.
#[derive(Clone, Copy)]
enum Form {
    Vector,
    Columns,
    Rows,
    Array,
}

const fn layout_of(shape: &Shape, majority: Majority) -> ArrayLayout {
    let stride = shape.extent(majority).stride / 4;
    let Kind::Value(ty) = shape.kind else { return ArrayLayout { form: Form::Array, stride, scalar: 0, rows: 0 } };
    let form = match majority {
        _ if ty.is_vector() => Form::Vector,
        Majority::ColumnMajor => Form::Columns,
        Majority::RowMajor => Form::Rows,
    };
    ArrayLayout { form, stride, scalar: ty.scalar.size() / 4, rows: ty.rows }
}

/// Whether to pack a vector or matrix with one copy. Its memory must already have the block's layout, with `words`
/// words in each `T`. Only a debug build does so: an optimised one is faster component by component.
const fn is_copied_whole<T>(shape: &Shape, majority: Majority, words: usize) -> bool {
    let is_in_order = matches!(layout_of(shape, majority).form, Form::Vector | Form::Columns);
    cfg!(debug_assertions) && shape.same_bytes && is_in_order && size_of::<T>() == words * size_of::<Word>()
}

/// Copies a value for which [`is_copied_whole`] holds. It is a macro, since a debug build would spill a function's
/// arguments to the stack.
macro_rules! copy_whole {
    ($value:ident as $words:ty, $out:ident[$at:ident]) => {{
        // Both ends are checked, `at` first, so that the sum cannot wrap.
        let _ = $out[$at];
        let _ = $out[$at + const { size_of::<$words>() / size_of::<Word>() - 1 }];
        // SAFETY: the value is exactly these initialised words, and `out` has as many from `at` on.
        unsafe {
            *(($out as *mut [Word] as *mut Word).add($at) as *mut $words) = *($value as *const Self as *const $words)
        }
    }};
}

/// Runs `$body` for each of two to four elements. Unrolled, since a loop is slow in a debug build,
/// and in a release build becomes a 12-byte copy that cannot merge with its neighbours.
macro_rules! unrolled {
    ($index:ident < $len:ident => $body:expr) => {{
        unrolled!(@one $index = 0, $len, $body);
        unrolled!(@one $index = 1, $len, $body);
        unrolled!(@one $index = 2, $len, $body);
        unrolled!(@one $index = 3, $len, $body);
    }};
    (@one $index:ident = $value:literal, $len:ident, $body:expr) => {
        if const { $value < $len } {
            const $index: usize = $value;
            $body;
        }
    };
}

// SAFETY: `plain_array` works the shape out from the element's, and `unpack` fills all N elements:
// vectors and matrices have at most four.
#[diagnostic::do_not_recommend]
unsafe impl<R: Rules, T: Layout<R>, const N: usize> Layout<R> for [T; N] {
    const SHAPE: &'static Shape = &Shape::plain_array(R::STANDARD, T::SHAPE, N);

    #[inline(always)]
    fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
        // `if const`, unlike a `match`, keeps the other forms out of a debug build.
        if const { is_copied_whole::<T>(Self::SHAPE, O::MAJORITY, 1) } {
            copy_whole!(self as [Word; N], out[at]);
        } else if const { is_copied_whole::<T>(Self::SHAPE, O::MAJORITY, 4) } {
            copy_whole!(self as [[Word; 4]; N], out[at]);
        } else if const { matches!(layout_of(Self::SHAPE, O::MAJORITY).form, Form::Vector) } {
            unrolled!(I < N => self[I].pack::<O>(out, at + const { I * layout_of(Self::SHAPE, O::MAJORITY).stride }));
        } else if const { matches!(layout_of(Self::SHAPE, O::MAJORITY).form, Form::Columns) } {
            unrolled!(I < N => {
                let column = at + const { I * layout_of(Self::SHAPE, O::MAJORITY).stride };
                elements::pack_padded::<R, T, O>(&self[I], out, column)
            });
        } else if const { matches!(layout_of(Self::SHAPE, O::MAJORITY).form, Form::Rows) } {
            let ArrayLayout { stride, scalar, rows, .. } = const { layout_of(Self::SHAPE, O::MAJORITY) };
            unrolled!(I < N => self[I].scatter::<O>(out, at + I * scalar, stride));
            if stride > N * scalar {
                for row in 0..rows {
                    zero(out, at + row * stride + N * scalar, stride - N * scalar);
                }
            }
        } else {
            elements::pack::<R, T, O>(self, out, at);
        }
    }

    #[inline(always)]
    unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize) {
        let first = place.cast::<T>();
        let ArrayLayout { stride, scalar, .. } = const { layout_of(Self::SHAPE, O::MAJORITY) };
        // SAFETY: every index is below N; the rest is the caller's promise.
        unsafe {
            if const { matches!(layout_of(Self::SHAPE, O::MAJORITY).form, Form::Array) } {
                elements::unpack::<R, T, O, P>(first, N, words, at);
            } else if const { matches!(layout_of(Self::SHAPE, O::MAJORITY).form, Form::Rows) } {
                unrolled!(I < N => T::gather::<O, P>(first.add(I), words, at + I * scalar, stride));
            } else {
                Self::gather::<O, P>(place, words, at, stride);
            }
        }
    }

    #[inline(always)]
    fn scatter<O: Order>(&self, out: &mut [Word], at: usize, step: usize) {
        unrolled!(I < N => self[I].pack::<O>(out, at + I * step));
    }

    #[inline(always)]
    unsafe fn gather<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize, step: usize) {
        // SAFETY: `I` is below N, which is at most 4 in a vector or matrix; the rest is the caller's promise.
        unsafe { unrolled!(I < N => T::unpack::<O, P>(place.cast::<T>().add(I), words, at + I * step)) }
    }
}

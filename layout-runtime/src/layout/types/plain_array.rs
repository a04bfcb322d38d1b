//! `[T; N]`, which is a vector, a matrix or an array.

use super::elements;
use crate::layout::block::pack::stores::zero;
use crate::layout::block::shape::{Kind, Shape};
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::value_type::Majority;
use crate::layout::{Layout, Rules};

/// How the elements lie. Distances are in words.
#[derive(Clone, Copy)]
struct Spread {
    form: Form,
    /// Between components of a vector, or between the stored vectors of a matrix.
    stride: usize,
    scalar: usize,
    rows: usize,
}

#[derive(Clone, Copy)]
enum Form {
    Vector,
    Columns,
    Rows,
    Array,
}

const fn spread(shape: &Shape, majority: Majority) -> Spread {
    let stride = shape.extent(majority).stride / 4;
    let Kind::Value(ty) = shape.kind else { return Spread { form: Form::Array, stride, scalar: 0, rows: 0 } };
    let form = match majority {
        _ if ty.is_vector() => Form::Vector,
        Majority::ColumnMajor => Form::Columns,
        Majority::RowMajor => Form::Rows,
    };
    Spread { form, stride, scalar: ty.scalar.size() / 4, rows: ty.rows }
}

const fn is_word_vector(shape: &Shape) -> bool {
    shape.same_bytes && matches!(spread(shape, Majority::ColumnMajor), Spread { form: Form::Vector, scalar: 1, .. })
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
        if const { cfg!(debug_assertions) && is_word_vector(Self::SHAPE) } {
            // Faster than component by component only where nothing is optimised.
            // `at` is checked first, so that the sum cannot wrap.
            let _in_bounds = (&out[at], &out[at + (N - 1)]);
            // SAFETY: the vector is N initialised words, and `out` has N words from `at` on.
            unsafe { *(out.as_mut_ptr().add(at) as *mut [Word; N]) = *(self as *const Self as *const [Word; N]) }
        } else if const { matches!(spread(Self::SHAPE, O::MAJORITY).form, Form::Vector) } {
            unrolled!(I < N => self[I].pack::<O>(out, at + const { I * spread(Self::SHAPE, O::MAJORITY).stride }));
        } else if const { matches!(spread(Self::SHAPE, O::MAJORITY).form, Form::Columns) } {
            unrolled!(I < N => {
                let column = at + const { I * spread(Self::SHAPE, O::MAJORITY).stride };
                elements::pack_padded::<R, T, O>(&self[I], out, column)
            });
        } else if const { matches!(spread(Self::SHAPE, O::MAJORITY).form, Form::Rows) } {
            let Spread { stride, scalar, rows, .. } = const { spread(Self::SHAPE, O::MAJORITY) };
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
        let Spread { stride, scalar, .. } = const { spread(Self::SHAPE, O::MAJORITY) };
        // SAFETY: every index is below N; the rest is the caller's promise.
        unsafe {
            if const { matches!(spread(Self::SHAPE, O::MAJORITY).form, Form::Array) } {
                elements::unpack::<R, T, O, P>(first, N, words, at);
            } else if const { matches!(spread(Self::SHAPE, O::MAJORITY).form, Form::Rows) } {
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

//! The math libraries' types, each described by the plain array that it converts to.

/// Implements `Layout` through conversion to and from `$plain`.
///
/// `in_order` says that the type stores its components as `$plain` does, whatever padding follows.
#[allow(unused_macros, reason = "each use is behind a feature")]
macro_rules! block_type {
    ([$($generics:tt)*] $ty:ty as $plain:ty, in_order: $in_order:expr, $to:expr, $from:expr) => {
        const _: () = {
            use crate::layout::block::traits::{Order, Target, Word};
            use crate::layout::block::{shape::Shape, unpack::unpack_new};
            use crate::layout::{Layout, Rules};

            // SAFETY: the shape sets `same_bytes` only if the components are in order and fill the type, and `unpack`
            // writes a value that the library has built.
            #[diagnostic::do_not_recommend]
            unsafe impl<R: Rules, $($generics)*> Layout<R> for $ty {
                const SHAPE: &'static Shape =
                    &<$plain as Layout<R>>::SHAPE.wrapped($in_order && size_of::<Self>() == size_of::<$plain>());

                #[inline(always)]
                fn pack<O: Order>(&self, out: &mut [Word], at: usize) {
                    if const { <Self as Layout<R>>::SHAPE.same_bytes } {
                        // SAFETY: with `same_bytes`, the type consists of exactly the components of `$plain`, so it is
                        // at least as aligned.
                        <$plain as Layout<R>>::pack::<O>(unsafe { &*(self as *const Self as *const $plain) }, out, at);
                    } else {
                        <$plain as Layout<R>>::pack::<O>(&super::convert(self, $to), out, at);
                    }
                }

                #[inline(always)]
                unsafe fn unpack<O: Order, P: Target>(place: *mut Self, words: &[Word], at: usize) {
                    // SAFETY: a plain array holds no enum.
                    let plain = unsafe { unpack_new::<R, $plain, O>(words, at) };
                    let value = super::convert(plain, $from);
                    // SAFETY: the caller gives a writable place, and an old value needs no drop.
                    unsafe { place.write_unaligned(value) }
                }
            }
        };
    };
}

/// Implements `VertexField` for a type that stores `$columns` columns of equal size. Each starts with `$rows`
/// components of type `$scalar`, and may end in padding.
#[allow(unused_macros, reason = "each use is behind a feature")]
macro_rules! vertex_type {
    ([$($generics:tt)*] $ty:ty as $scalar:ty, $columns:expr, $rows:expr) => {
        // SAFETY: each use names a `repr(C)` or transparent type with that layout.
        #[diagnostic::do_not_recommend]
        unsafe impl<$($generics)*> crate::layout::VertexField for $ty {
            const FORMAT: crate::layout::Format = crate::layout::Format::new(
                <$scalar as crate::layout::VertexField>::FORMAT.component,
                $columns,
                $rows,
                size_of::<Self>(),
            )
            .with_any_bits(<$scalar as crate::layout::VertexField>::FORMAT.any_bits);
        }
    };
}

/// Calls `with`. Passing the closures of `block_type!` through it lets rustc infer their parameter types.
#[allow(dead_code, reason = "each use is behind a feature")]
#[inline(always)]
fn convert<A, B>(value: A, with: impl FnOnce(A) -> B) -> B {
    with(value)
}

#[cfg(any(feature = "glam-032", feature = "glam-033", feature = "glam-034"))]
mod glam;
#[cfg(feature = "mint")]
mod mint;
#[cfg(feature = "nalgebra")]
mod nalgebra;

/// The component types that mint's and nalgebra's generic vectors and matrices may have.
#[cfg(any(feature = "mint", feature = "nalgebra"))]
mod bounds {
    use crate::layout::{Layout, Rules, VertexField};

    pub trait BlockScalar<R: Rules>: Layout<R> + Copy + PartialEq + core::fmt::Debug + 'static {}
    pub trait BlockFloat<R: Rules>: BlockScalar<R> {}
    pub trait VertexScalar: VertexField + Copy + PartialEq + core::fmt::Debug + 'static {}
    pub trait VertexFloat: VertexScalar {}

    macro_rules! mark {
        ($name:ident<R>: $($ty:ty),*) => { $(impl<R: Rules> $name<R> for $ty {})* };
        ($name:ident: $($ty:ty),*) => { $(impl $name for $ty {})* };
    }

    mark!(BlockScalar<R>: f32, f64, i32, u32, i64, u64, bool);
    mark!(BlockFloat<R>: f32, f64);
    mark!(VertexScalar: f32, f64, i8, u8, i16, u16, i32, u32, bool);
    mark!(VertexFloat: f32, f64);
    #[cfg(feature = "half")]
    mark!(VertexScalar: half::f16);
}

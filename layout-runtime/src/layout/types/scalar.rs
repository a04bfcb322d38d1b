//! `Layout` for `float`, `double`, `int`, `uint`, `bool` and the 64-bit integers, and helpers for enums.

use crate::layout::block::shape::Shape;
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::value_type::Scalar;
use crate::layout::{Layout, Rules};
use core::mem::Discriminant;

macro_rules! scalar {
    ($rust:ty, $glsl:ident, |$value:ident, $words:ident, $at:ident| $pack:expr, $unpack:expr) => {
        // SAFETY: the shape is this primitive's, and `unpack` writes a value of it.
        #[diagnostic::do_not_recommend]
        unsafe impl<R: Rules> Layout<R> for $rust {
            const SHAPE: &'static Shape = &Shape::scalar(R::STANDARD, Scalar::$glsl);

            #[inline(always)]
            fn pack<O: Order>(&self, $words: &mut [Word], $at: usize) {
                let $value = *self;
                $pack;
            }

            #[inline(always)]
            unsafe fn unpack<O: Order, P: Target>(place: *mut Self, $words: &[Word], $at: usize) {
                let value = $unpack;
                // SAFETY: the caller gives a writable place.
                unsafe { place.write_unaligned(value) }
            }
        }
    };
}

macro_rules! word_sized {
    ($($rust:ty: $glsl:ident),*) => {$(
        scalar!(
            $rust,
            $glsl,
            |value, words, at| words[at] = value.to_ne_bytes(),
            <$rust>::from_ne_bytes(words[at])
        );
    )*};
}

word_sized!(f32: Float, i32: Int, u32: UInt);
scalar!(bool, Bool, |value, words, at| words[at] = u32::from(value).to_ne_bytes(), words[at] != [0; 4]);
macro_rules! two_words {
    ($($rust:ty: $glsl:ident),*) => {$(
        scalar!(
            $rust,
            $glsl,
            |value, words, at| [words[at], words[at + 1]] = bytemuck::cast::<$rust, [Word; 2]>(value),
            bytemuck::cast([words[at], words[at + 1]])
        );
    )*};
}

two_words!(f64: Double, i64: Int64, u64: UInt64);

/// The discriminant of each of `variants`, read from its first four bytes. Fails to compile unless the enum really
/// stores 32 bits. The `repr` that the derive saw proves nothing: there may be a second one, or a macro may have
/// changed it.
///
/// # Safety
/// Call it only in const evaluation, which refuses to read bytes that are not initialised.
#[track_caller]
pub const unsafe fn discriminants<E, const N: usize>(variants: [E; N]) -> [u32; N] {
    assert!(
        size_of::<Discriminant<E>>() == 4 && size_of::<E>() >= 4,
        "this enum is not stored as 32 bits; give it `#[repr(u32)]` or `#[repr(i32)]`, and no other integer"
    );
    let mut values = [0; N];
    let mut index = 0;
    while index < N {
        // SAFETY: the value has four bytes; the rest is the caller's promise.
        values[index] = unsafe { (&raw const variants[index]).cast::<u32>().read_unaligned() };
        index += 1;
    }
    core::mem::forget(variants);
    values
}

/// Reads an enum's discriminant.
///
/// # Safety
/// - The conditions of `Layout::unpack` hold.
/// - `E` is a fieldless enum that `discriminants` has accepted.
#[inline(always)]
pub unsafe fn unpack_enum<E>(place: *mut E, words: &[Word], at: usize) {
    // SAFETY: the discriminant is the whole value, and the caller has checked it.
    unsafe { *place.cast() = words[at] }
}

//! `float`, `double`, `int`, `uint`, `bool`, and the tags of enums.

use crate::layout::block::shape::Shape;
use crate::layout::block::traits::{Order, Target, Word};
use crate::layout::value_type::Scalar;
use crate::layout::{Layout, Rules};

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
                unsafe { *place = value }
            }
        }
    };
}

macro_rules! word_sized {
    ($($rust:ty: $glsl:ident),*) => {$(
        scalar!(
            $rust,
            $glsl,
            // SAFETY: any four bytes are a word. Unlike `to_ne_bytes`, this is no call in a debug build.
            |value, words, at| words[at] = unsafe { *(&raw const value as *const Word) },
            <$rust>::from_ne_bytes(words[at])
        );
    )*};
}

word_sized!(f32: Float, i32: Int, u32: UInt);
scalar!(bool, Bool, |value, words, at| words[at] = u32::from(value).to_ne_bytes(), words[at] != [0; 4]);
scalar!(
    f64,
    Double,
    |value, words, at| [words[at], words[at + 1]] = bytemuck::cast::<f64, [Word; 2]>(value),
    bytemuck::cast([words[at], words[at + 1]])
);

/// Writes an enum's discriminant.
///
/// # Safety
/// `E` is a fieldless `repr(u32)` or `repr(i32)` enum.
#[inline(always)]
pub unsafe fn pack_enum<E>(value: &E, out: &mut [Word], at: usize) {
    // SAFETY: such an enum starts with its four-byte discriminant.
    out[at] = unsafe { *(&raw const *value).cast() };
}

/// Reads an enum's discriminant.
///
/// # Safety
/// As for `pack_enum` and `Layout::unpack`.
#[inline(always)]
pub unsafe fn unpack_enum<E>(place: *mut E, words: &[Word], at: usize) {
    // SAFETY: the discriminant is the whole value, and the caller has checked it.
    unsafe { *place.cast() = words[at] }
}

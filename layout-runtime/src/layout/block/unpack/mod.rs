//! Reads values from std140 or std430 bytes.

pub(super) mod enums;

use super::error::DataError;
use super::rules::{Rules, round_up};
use super::shape::size::Sizing;
use super::traits::{ByColumn, Existing, Fresh, Layout, Order, Target, Word};
use crate::layout::Majority;
use core::{marker::PhantomData, mem::MaybeUninit};
use enums::check_enums;

/// Reads a `T` as a new value or into an existing one, as `P` says. The only way to get a `Reader` is `CHECKED`, so
/// having one proves that `T` can be read.
pub(crate) struct Reader<R, T, P>(PhantomData<(R, T, P)>);

impl<R: Rules, T: Layout<R>, P: Target> Reader<R, T, P> {
    /// Fails to compile if `T` cannot be read. As with [`StaticAssert`](super::static_assert::StaticAssert), the public
    /// function names it directly, so that the error points at the user's call.
    pub(crate) const CHECKED: Self = {
        T::SHAPE.readability.require(P::FRESH);
        Self(PhantomData)
    };
}

impl<R: Rules, T: Layout<R>> Reader<R, T, Fresh> {
    #[inline]
    pub(crate) fn read(self, bytes: &[u8]) -> Result<T, DataError> {
        let words = readable::<R, T>(bytes)?;
        // SAFETY: new values can be read, and `readable` has checked the enums.
        Ok(unsafe { unpack_new::<R, T, ByColumn>(words, 0) })
    }
}

impl<R: Rules, T: Layout<R>> Reader<R, T, Existing> {
    #[inline]
    pub(crate) fn read_into(self, bytes: &[u8], value: &mut T) -> Result<(), DataError> {
        let words = readable::<R, T>(bytes)?;
        // SAFETY: `value` is valid and can be read into, and `readable` has checked the enums.
        unsafe { T::unpack::<ByColumn, Existing>(value, words, 0) };
        Ok(())
    }
}

/// Checks the length and the enum values of `bytes` up front, so that unpacking never stops halfway through a value.
#[inline]
fn readable<R: Rules, T: Layout<R>>(bytes: &[u8]) -> Result<&[Word], DataError> {
    let Sizing { head, tail_stride } = const { Sizing::of(T::SHAPE, Majority::ColumnMajor) };
    let available = bytes.len();
    let needed = head + tail_stride.map_or(0, |stride| round_up(available.saturating_sub(head), stride));
    if available < needed {
        return Err(DataError::TooShort { needed, available });
    }
    let words = as_words(&bytes[..needed]);
    if const { T::SHAPE.has_enum } {
        check_enums(T::SHAPE, Majority::ColumnMajor, words, 0).map_err(|invalid| invalid.into_error(None))?;
    }
    Ok(words)
}

/// `bytes` as 4-byte words, without any bytes that are left over.
#[inline]
pub(super) fn as_words(bytes: &[u8]) -> &[Word] {
    bytemuck::cast_slice(&bytes[..bytes.len() & !3])
}

/// Reads a new `T` that starts at `words[at]`.
///
/// # Safety
/// - `T::SHAPE.readability` allows new values.
/// - Every enum in `words` has one of its discriminants.
#[inline(always)]
pub(crate) unsafe fn unpack_new<R: Rules, T: Layout<R>, O: Order>(words: &[Word], at: usize) -> T {
    let mut value = MaybeUninit::<T>::uninit();
    // SAFETY: `unpack` initialises the fresh place.
    unsafe {
        T::unpack::<O, Fresh>(value.as_mut_ptr(), words, at);
        value.assume_init()
    }
}

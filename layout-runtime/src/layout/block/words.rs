//! The unit of packing. Every offset and size in a block is a multiple of four bytes.

use crate::layout::value_type::Majority;

/// Four bytes at any alignment.
pub type Word = [u8; 4];

/// A [`Majority`] as a type, so that it folds away when code is generated.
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

/// What unpacking finds in the place that it fills.
pub trait Target {
    /// The place is uninitialised; otherwise it holds a value whose allocations are reused.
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

/// The whole words of `bytes`.
#[inline]
pub(crate) fn as_words(bytes: &[u8]) -> &[Word] {
    bytemuck::cast_slice(&bytes[..bytes.len() & !3])
}

/// The whole words of `bytes`.
#[inline]
pub(crate) fn as_words_mut(bytes: &mut [u8]) -> &mut [Word] {
    let whole = bytes.len() & !3;
    bytemuck::cast_slice_mut(&mut bytes[..whole])
}

/// Zeroes padding. Most gaps are one to three words, which need no call even in a debug build.
#[inline(always)]
pub(crate) fn zero(out: &mut [Word], at: usize, count: usize) {
    if count > 3 {
        return out[at..at + count].fill([0; 4]);
    }
    out[at] = [0; 4];
    if count > 1 {
        out[at + 1] = [0; 4];
    }
    if count > 2 {
        out[at + 2] = [0; 4];
    }
}

/// The bytes of a value.
///
/// # Safety
/// Every byte of `value` is initialised, and none is in an `UnsafeCell`.
#[inline(always)]
pub(crate) unsafe fn raw_bytes<T: ?Sized>(value: &T) -> &[u8] {
    // SAFETY: the range is exactly the borrowed value, and the caller vouches for its bytes.
    unsafe { core::slice::from_raw_parts((&raw const *value).cast(), size_of_val(value)) }
}

//! Writes values as std140 or std430 bytes.

pub(crate) mod measured;
pub(crate) mod stores;

use super::error::DataError;
use super::rules::Rules;
use super::shape::size::Sizing;
use super::traits::{ByColumn, Layout, Order};
use crate::layout::Majority;
use alloc::{vec, vec::Vec};
use measured::Measured;
use stores::{as_words_mut, copy, raw_bytes};

#[inline]
pub(crate) fn size_of_val<R: Rules, T: Layout<R> + ?Sized>(value: &T) -> usize {
    const { Sizing::of(T::SHAPE, Majority::ColumnMajor) }.with_tail(value.tail_len())
}

/// Packs `value` into `out`, which must be large enough.
#[inline]
pub(crate) fn pack<R: Rules, T: Layout<R> + ?Sized>(value: &T, out: &mut [u8]) {
    match own_bytes::<R, T, ByColumn>(value) {
        Some(bytes) => copy(bytes, &mut out[..bytes.len()]),
        None => value.pack::<ByColumn>(as_words_mut(out), 0),
    }
}

#[inline]
pub(crate) fn write<R: Rules, T: Layout<R> + ?Sized>(value: &T, out: &mut [u8]) -> Result<usize, DataError> {
    let value = Measured::<T, R>::new(value);
    let needed = value.size();
    let available = out.len();
    if available < needed {
        return Err(DataError::TooShort { needed, available });
    }
    value.pack(out);
    Ok(needed)
}

pub(crate) fn to_vec<R: Rules, T: Layout<R> + ?Sized>(value: &T) -> Vec<u8> {
    let value = Measured::<T, R>::new(value);
    let size = value.size();
    if let Some(bytes) = value.bytes() {
        return bytes.to_vec();
    }
    let mut out = vec![0; size];
    value.pack(&mut out);
    out
}

/// The memory of `value`, if it already has the block's layout and so needs no packing.
#[inline(always)]
pub(crate) fn own_bytes<R: Rules, T: Layout<R> + ?Sized, O: Order>(value: &T) -> Option<&[u8]> {
    if const { T::SHAPE.is_one_copy(O::MAJORITY) } {
        // SAFETY: `same_bytes` holds only for numbers and enums that fill the whole value.
        Some(unsafe { raw_bytes(value) })
    } else {
        None
    }
}

//! Whole values to bytes and back, for either set of rules.

use super::describe::ROOT_MEMBER;
use super::error::DataError;
use super::rules::{Rules, round_up};
use super::shape::{Kind, Shape};
use super::traits::{Layout, own_bytes, unpack_new};
use super::words::{ByColumn, Existing, Word, as_words, as_words_mut, copy};
use crate::layout::message::fail;
use crate::layout::value_type::{Majority, Scalar};
use alloc::{format, string::String, vec, vec::Vec};

/// The size of a type that has only one.
#[track_caller]
pub(crate) const fn fixed_size(shape: &Shape) -> usize {
    if shape.runtime_sized {
        fail(
            "this type ends in a runtime-sized array, so it has no fixed size; use `size_of_val` for its size and \
             a storage buffer to upload it",
            &[],
        );
    }
    shape.checked().extent(Majority::ColumnMajor).size
}

/// How a type's size depends on the length of its runtime-sized array.
#[derive(Clone, Copy)]
pub(crate) struct Sizing {
    pub head: usize,
    pub tail_stride: Option<usize>,
}

impl Sizing {
    pub(crate) const fn of(shape: &Shape, majority: Majority) -> Self {
        Self { head: shape.checked().extent(majority).size, tail_stride: shape.tail_stride(majority) }
    }

    #[inline]
    pub(crate) const fn with_tail(self, len: usize) -> usize {
        match self.tail_stride {
            Some(stride) => self.head.saturating_add(stride.saturating_mul(len)),
            None => self.head,
        }
    }
}

#[inline]
pub(crate) fn size_of_val<R: Rules, T: Layout<R> + ?Sized>(value: &T) -> usize {
    const { Sizing::of(T::SHAPE, Majority::ColumnMajor) }.with_tail(value.tail_len())
}

/// Packs into a slice that has room.
#[inline]
pub(crate) fn pack<R: Rules, T: Layout<R> + ?Sized>(value: &T, out: &mut [u8]) {
    match own_bytes::<R, T, ByColumn>(value) {
        Some(bytes) => copy(bytes, &mut out[..bytes.len()]),
        None => value.pack::<ByColumn>(as_words_mut(out), 0),
    }
}

#[inline]
pub(crate) fn write<R: Rules, T: Layout<R> + ?Sized>(value: &T, out: &mut [u8]) -> Result<usize, DataError> {
    let (needed, available) = (size_of_val::<R, T>(value), out.len());
    if available < needed {
        return Err(DataError::TooShort { needed, available });
    }
    pack::<R, T>(value, out);
    Ok(needed)
}

pub(crate) fn to_vec<R: Rules, T: Layout<R> + ?Sized>(value: &T) -> Vec<u8> {
    let size = size_of_val::<R, T>(value);
    if let Some(bytes) = own_bytes::<R, T, ByColumn>(value) {
        return bytes.to_vec();
    }
    let mut out = vec![0; size];
    pack::<R, T>(value, &mut out);
    out
}

#[inline]
pub(crate) fn read<R: Rules, T: Layout<R>>(bytes: &[u8]) -> Result<T, DataError> {
    let words = readable::<R, T>(bytes)?;
    // SAFETY: `readable` has checked the enums.
    Ok(unsafe { unpack_new::<R, T, ByColumn>(words, 0) })
}

#[inline]
pub(crate) fn read_into<R: Rules, T: Layout<R>>(bytes: &[u8], value: &mut T) -> Result<(), DataError> {
    let words = readable::<R, T>(bytes)?;
    // SAFETY: `value` is valid, and `readable` has checked the enums.
    unsafe { T::unpack::<ByColumn, Existing>(value, words, 0) };
    Ok(())
}

/// Finds every error first, so that reading never stops halfway through a value.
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
        check_enums(T::SHAPE, Majority::ColumnMajor, words).map_err(Stray::into_error)?;
    }
    Ok(words)
}

/// A number that is no variant. The path grows as the search unwinds.
struct Stray {
    path: String,
    enumeration: &'static str,
    value: i64,
}

impl Stray {
    fn within(self, step: String) -> Self {
        Self { path: step + &self.path, ..self }
    }

    fn into_error(self) -> DataError {
        let member = match self.path.strip_prefix('.') {
            Some(path) => path.into(),
            None => format!("{ROOT_MEMBER}{}", self.path),
        };
        DataError::UnknownVariant { member, enumeration: self.enumeration, value: self.value }
    }
}

fn check_enums(shape: &Shape, majority: Majority, words: &[Word]) -> Result<(), Stray> {
    let (shape, majority) = shape.peeled(majority);
    match shape.kind {
        Kind::Value(_) => Ok(()),
        Kind::Enum { name, scalar, values } => {
            let bits = u32::from_ne_bytes(words[0]);
            if values.contains(&bits) {
                return Ok(());
            }
            let value = if scalar == Scalar::Int { i64::from(bits as i32) } else { i64::from(bits) };
            Err(Stray { path: String::new(), enumeration: name, value })
        }
        Kind::Array { element, len } => {
            let elements = words.chunks_exact(shape.extent(majority).stride / 4).take(len.unwrap_or(usize::MAX));
            elements.enumerate().try_for_each(|(index, words)| {
                check_enums(element, majority, words).map_err(|stray| stray.within(format!("[{index}]")))
            })
        }
        Kind::Struct(structure) => structure.slots.iter().filter(|slot| slot.shape.has_enum).try_for_each(|slot| {
            check_enums(slot.shape, slot.majority(majority), &words[slot.start(majority) / 4..])
                .map_err(|stray| stray.within(format!(".{}", slot.rust_name)))
        }),
    }
}

//! Validates the enum values in a block's bytes, before anything is unpacked.

use crate::layout::block::shape::to_description::ROOT_MEMBER;
use crate::layout::block::shape::{Kind, Shape};
use crate::layout::block::{error::DataError, traits::Word};
use crate::layout::{Majority, Scalar};
use alloc::{format, string::String};

/// A number that is no discriminant of its enum. Each level of the recursion prepends its part of `path`.
pub(crate) struct InvalidEnum {
    path: String,
    enumeration: &'static str,
    value: i64,
}

impl InvalidEnum {
    fn within(self, step: String) -> Self {
        Self { path: step + &self.path, ..self }
    }

    /// `root` is the path to the value that was checked, unless that is the whole block.
    pub(crate) fn into_error(self, root: Option<&str>) -> DataError {
        let member = match (root, self.path.strip_prefix('.')) {
            (None, Some(path)) => path.into(),
            _ => format!("{}{}", root.unwrap_or(ROOT_MEMBER), self.path),
        };
        DataError::UnknownVariant { member, enumeration: self.enumeration, value: self.value }
    }
}

/// If `shape` is an array, a message counts its elements from `first`.
pub(crate) fn check_enums(shape: &Shape, majority: Majority, words: &[Word], first: usize) -> Result<(), InvalidEnum> {
    let (shape, majority) = shape.without_newtypes(majority);
    match shape.kind {
        Kind::Value(_) => Ok(()),
        Kind::Enum { name, scalar, values } => {
            let bits = u32::from_ne_bytes(words[0]);
            if values.contains(&bits) {
                return Ok(());
            }
            let value = if scalar == Scalar::Int { i64::from(bits as i32) } else { i64::from(bits) };
            Err(InvalidEnum { path: String::new(), enumeration: name, value })
        }
        Kind::Array { element, len } => {
            let elements = words.chunks_exact(shape.extent(majority).stride / 4).take(len.unwrap_or(usize::MAX));
            (first..).zip(elements).try_for_each(|(index, words)| {
                check_enums(element, majority, words, 0).map_err(|invalid| invalid.within(format!("[{index}]")))
            })
        }
        Kind::Struct(structure) => structure.fields.iter().filter(|field| field.shape.has_enum).try_for_each(|field| {
            check_enums(field.shape, field.majority(majority), &words[field.start(majority) / 4..], 0)
                .map_err(|invalid| invalid.within(format!(".{}", field.rust_name)))
        }),
    }
}

//! Finds the structs that are too large for the derives, which would refuse them with a compile error.

use super::items::{Derive, Items};
use crate::{Error, Scalar, Type};

/// The most bytes that a derive lays out.
const LARGEST: u64 = i32::MAX as u64;

/// Gives a problem to each item that is certainly too large. The sizes are lower bounds, since they lack most padding.
pub(super) fn refuse_oversized(items: &mut Items<'_>) {
    let mut sizes = Vec::<u64>::new();
    for index in 0..items.all.len() {
        let item = &items.all[index];
        let mut size = 0_u64;
        let mut unpadded = 0_u64;
        let mut first_past_limit = None;
        for &member in &item.members {
            let element = match member.ty {
                Type::Value(value) => {
                    let is_wide = matches!(value.scalar, Scalar::Double | Scalar::Int64 | Scalar::UInt64);
                    u64::from(value.columns * value.rows) * if is_wide { 8 } else { 4 }
                }
                _ => items.struct_of(member).and_then(|inner| sizes.get(inner).copied()).unwrap_or(4),
            };
            let is_padded = !member.lengths.is_empty() && item.derives.contains(&Derive::Std140);
            let stride = if is_padded { element.max(16) } else { element };
            let count = member.lengths.iter().flatten().fold(1_u64, |count, &len| count.saturating_mul(len.into()));
            size = size.saturating_add(count.saturating_mul(stride));
            unpadded = unpadded.saturating_add(count.saturating_mul(element));
            first_past_limit = first_past_limit.or((size > LARGEST).then_some(member));
        }
        sizes.push(unpadded);
        if let Some(member) = first_past_limit.filter(|_| !item.derives.contains(&Derive::Vertex)) {
            let message = format!("`{}` ends past the limit of {LARGEST} bytes for a struct", member.name);
            items.all[index].problem.get_or_insert(Error::at(&member.place, message));
        }
    }
}

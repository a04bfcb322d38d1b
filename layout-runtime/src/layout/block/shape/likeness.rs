//! Whether two Rust types are one GLSL type.

use super::{Kind, Shape};
use crate::layout::Majority;
use crate::layout::block::rules::same_len;
use crate::layout::message::same_bytes;

impl Shape {
    /// Whether both have the same members, of the same names and types, in the same places.
    pub(crate) const fn is_like(&self, other: &Self, majority: Majority) -> bool {
        self.is_like_as(majority, other, majority)
    }

    const fn is_like_as(&self, our_majority: Majority, other: &Self, their_majority: Majority) -> bool {
        let (ours, our_majority) = self.peeled(our_majority);
        let (theirs, their_majority) = other.peeled(their_majority);
        match (ours.kind, theirs.kind, ours.value_type(), theirs.value_type()) {
            _ if ours.reported || theirs.reported => true,
            (_, _, Some(left), Some(right)) => {
                left.same_as(right) && (!left.is_matrix() || our_majority as u8 == their_majority as u8)
            }
            (Kind::Array { element: left, len: our_len }, Kind::Array { element: right, len: their_len }, ..) => {
                same_len(our_len, their_len) && left.is_like_as(our_majority, right, their_majority)
            }
            (Kind::Struct(left), Kind::Struct(right), ..) if left.slots.len() == right.slots.len() => {
                let mut index = 0;
                while index < left.slots.len() {
                    let left = &left.slots[index];
                    let right = &right.slots[index];
                    if !same_bytes(left.name.as_bytes(), right.name.as_bytes())
                        || left.start(our_majority) != right.start(their_majority)
                        || !left.shape.is_like_as(
                            left.majority(our_majority),
                            right.shape,
                            right.majority(their_majority),
                        )
                    {
                        return false;
                    }
                    index += 1;
                }
                true
            }
            _ => false,
        }
    }
}

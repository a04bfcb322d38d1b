//! Whether two Rust types have the same GLSL type and layout.

use super::{Kind, Shape};
use crate::layout::Majority;
use crate::layout::block::rules::same_len;
use crate::layout::message::bytes_eq;

impl Shape {
    /// Whether both types have the same members, with the same names, types and offsets.
    pub(crate) const fn same_layout(&self, other: &Self, majority: Majority) -> bool {
        self.same_layout_in(majority, other, majority)
    }

    const fn same_layout_in(&self, our_majority: Majority, other: &Self, their_majority: Majority) -> bool {
        let (ours, our_majority) = self.without_newtypes(our_majority);
        let (theirs, their_majority) = other.without_newtypes(their_majority);
        match (ours.kind, theirs.kind, ours.value_type(), theirs.value_type()) {
            _ if ours.reported || theirs.reported => true,
            (_, _, Some(left), Some(right)) => {
                left.same_as(right) && (!left.is_matrix() || our_majority as u8 == their_majority as u8)
            }
            (Kind::Array { element: left, len: our_len }, Kind::Array { element: right, len: their_len }, ..) => {
                same_len(our_len, their_len) && left.same_layout_in(our_majority, right, their_majority)
            }
            (Kind::Struct(left), Kind::Struct(right), ..) if left.fields.len() == right.fields.len() => {
                let mut index = 0;
                while index < left.fields.len() {
                    let left = &left.fields[index];
                    let right = &right.fields[index];
                    if !bytes_eq(left.name.as_bytes(), right.name.as_bytes())
                        || left.start(our_majority) != right.start(their_majority)
                        || !left.shape.same_layout_in(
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

//! `uniform B { Light light; }` has the same bytes as a block with the members of `Light`, so either a `Light`
//! or a struct that holds one can fill it.

use super::names::alike;
use crate::layout::block::shape::{Kind, Shape};

/// A block whose only member is one struct.
#[derive(Clone, Copy)]
pub(crate) struct Wrapper<'a> {
    /// The member's name.
    pub member: &'a str,
    /// How deeply that name nests, as in `light.light`. It is 1, unless the struct has a member of the same name.
    pub depth: usize,
    /// The struct has a struct among its own members.
    pub holds_struct: bool,
}

impl Wrapper<'_> {
    /// Whether the Rust type describes the inner struct, and not the block around it.
    pub(crate) const fn is_unwrapped_by(self, rust: &Shape) -> bool {
        match rust.innermost().fields() {
            [] => false,
            // The Rust type's only field is a struct, and the inner struct has none. So that field is the block's
            // member, perhaps under another name.
            [only] if matches!(only.shape.innermost().kind, Kind::Struct(_)) && !self.holds_struct => false,
            _ => depth(rust, self.member) < self.depth,
        }
    }
}

/// How deeply fields called `name` nest in `shape`, for comparison with `Wrapper::depth`.
const fn depth(shape: &Shape, name: &str) -> usize {
    let mut fields = shape.innermost().fields();
    while let [field, rest @ ..] = fields {
        if alike(field.name, name) {
            return 1 + depth(field.shape, name);
        }
        fields = rest;
    }
    0
}

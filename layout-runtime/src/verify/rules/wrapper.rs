//! `uniform B { Light light; }` has the same bytes as a block with the members of `Light`, so either a `Light`
//! or a struct that holds one can fill it.

use super::names::alike;
use crate::layout::block::shape::{Kind, Shape};

/// A block whose only member is one struct.
#[derive(Clone, Copy)]
pub(crate) struct Wrapper<'a> {
    /// The member's name.
    pub member: &'a str,
    /// How many steps the path `member.member..` has. It is 1, unless the struct uses that name again.
    pub depth: usize,
    /// The struct has a struct among its own members.
    pub holds_struct: bool,
}

impl Wrapper<'_> {
    /// Whether `rust` stands for the struct inside, and not for the block around it.
    pub(crate) const fn is_unwrapped_by(self, rust: &Shape) -> bool {
        match rust.bare().fields() {
            [] => false,
            // The member, perhaps under another name.
            [only] if matches!(only.shape.bare().kind, Kind::Struct(_)) && !self.holds_struct => false,
            _ => depth(rust, self.member) < self.depth,
        }
    }
}

const fn depth(shape: &Shape, name: &str) -> usize {
    let mut fields = shape.bare().fields();
    while let [field, rest @ ..] = fields {
        if alike(field.name, name) {
            return 1 + depth(field.shape, name);
        }
        fields = rest;
    }
    0
}

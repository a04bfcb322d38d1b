//! The list of declarations that a type is compared with.

use super::variable::{Declared, DeclaredStruct};
use crate::layout::block::shape::Shape;
use crate::verify::rules::names::{alike, is_exact};
use crate::verify::rules::wrapper::Wrapper;

/// The members of a block or a struct, a shader's vertex inputs, or its plain uniforms.
#[derive(Clone, Copy, Debug)]
pub struct Declarations {
    /// What messages call it, such as ``the struct `Light` in mesh.vert:3``.
    pub title: &'static str,
    /// Its declarations.
    pub members: &'static [Declared],
}

impl Declarations {
    pub(super) const fn inside(inner: &DeclaredStruct) -> Self {
        Self { title: "the shader's struct", members: inner.members }
    }

    /// Whether a field called `name` matches the member at `index`. It does not if another member has exactly that
    /// name.
    pub(super) const fn name_matches(&self, index: usize, name: &str) -> bool {
        let member = &self.members[index];
        if !member.has_similar_name {
            return alike(member.name, name);
        }
        let mut other = 0;
        while other < self.members.len() {
            if is_exact(self.members[other].name, name) {
                return other == index;
            }
            other += 1;
        }
        alike(member.name, name)
    }

    /// Whether any member is named like `name`, ignoring case and underscores.
    pub(super) const fn has(&self, name: &str) -> bool {
        named(self.members, name).is_some()
    }

    /// If the block's only member is a struct and `rust` describes that struct, returns the struct's members. See
    /// `Wrapper`.
    pub(super) const fn unwrapped(&self, rust: &Shape) -> Option<Self> {
        let [only] = self.members else { return None };
        let Some(inner) = only.single_struct() else { return None };
        let wrapper =
            Wrapper { member: only.name, depth: depth(self.members, only.name), holds_struct: holds_struct(inner) };
        if wrapper.is_unwrapped_by(rust) { Some(Self { members: inner.members, ..*self }) } else { None }
    }
}

const fn named(mut members: &'static [Declared], name: &str) -> Option<&'static Declared> {
    while let [member, rest @ ..] = members {
        if alike(member.name, name) {
            return Some(member);
        }
        members = rest;
    }
    None
}

const fn depth(members: &'static [Declared], name: &str) -> usize {
    let Some(member) = named(members, name) else { return 0 };
    if let Some(inner) = member.single_struct() { 1 + depth(inner.members, name) } else { 1 }
}

const fn holds_struct(outer: &DeclaredStruct) -> bool {
    let mut members = outer.members;
    while let [member, rest @ ..] = members {
        if member.single_struct().is_some() {
            return true;
        }
        members = rest;
    }
    false
}

//! Finds what a Rust type is to be compared with.

use crate::rust::letters;
use crate::{Block, Shader, Struct, Type, Variable};
use std::collections::HashMap;
use std::sync::Arc;

/// A block or a struct.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each holds the type of its name")]
pub enum Named<'a> {
    Block(&'a Block),
    Struct(&'a Struct),
}

/// A block that holds a struct, directly or not.
#[derive(Clone, Copy, Debug)]
pub struct Use<'a> {
    /// The block.
    pub block: &'a Block,
    /// The block's member that is or holds the struct.
    pub member: &'a Variable,
    /// The struct is the element of an array there.
    pub is_element: bool,
}

impl Shader {
    /// The block or struct of this name, or else the one that differs only in case and underscores.
    pub fn named(&self, name: &str) -> Option<Named<'_>> {
        let blocks = self.blocks.iter().map(|block| (&block.name, Named::Block(block)));
        let all = blocks.chain(self.structs.iter().map(|inner| (&inner.name, Named::Struct(inner))));
        let exact = all.clone().find(|(other, _)| *other == name);
        exact.or_else(|| all.clone().find(|(other, _)| letters(other) == letters(name))).map(|(_, found)| found)
    }

    /// Each place where a block holds `wanted`.
    pub fn uses(&self, wanted: &Struct) -> Vec<Use<'_>> {
        let mut seen = HashMap::new();
        let members = self.blocks.iter().flat_map(|block| block.members.iter().map(move |member| (block, member)));
        let uses = members.filter_map(|(block, member)| {
            let held = holds(member, wanted, &mut seen)?;
            Some(Use { block, member, is_element: held == Held::AsElement })
        });
        uses.collect()
    }

    /// Whether no block holds `wanted`, and a plain uniform does, or one in another file must.
    pub fn is_for_uniforms(&self, wanted: &Struct) -> bool {
        let mut seen = HashMap::new();
        let is_held = self.uniforms.iter().any(|uniform| holds(uniform, wanted, &mut seen).is_some());
        (is_held || has_handle(wanted)) && self.uses(wanted).is_empty()
    }
}

fn has_handle(outer: &Struct) -> bool {
    outer.members.iter().any(|member| match &member.ty {
        Type::Struct(inner) => has_handle(inner),
        other => matches!(other, Type::Opaque(_)),
    })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Held {
    Singly,
    /// In an array that has a stride, since it may be longer than one.
    AsElement,
}

/// `seen` has the answer for each struct that was searched.
fn holds(variable: &Variable, wanted: &Struct, seen: &mut HashMap<*const Struct, Option<Held>>) -> Option<Held> {
    let Type::Struct(inner) = &variable.ty else { return None };
    let pointer = Arc::as_ptr(inner);
    if std::ptr::eq(pointer, wanted) {
        let is_single = variable.lengths.iter().all(|&len| len == Some(1));
        return Some(if is_single { Held::Singly } else { Held::AsElement });
    }
    if let Some(&known) = seen.get(&pointer) {
        return known;
    }
    let held = inner.members.iter().filter_map(|member| holds(member, wanted, seen)).max();
    seen.insert(pointer, held);
    held
}

impl Block {
    /// Its members as they lie. Vulkan lets those that all have an `offset` be declared in any order.
    pub fn members_by_offset(&self) -> Vec<&Variable> {
        let mut members: Vec<_> = self.members.iter().collect();
        if members.iter().all(|member| member.offset.is_some()) {
            members.sort_by_key(|member| member.offset);
        }
        members
    }
}

impl Struct {
    /// The same struct, with its members in another order.
    pub fn with_members(&self, members: Vec<Variable>) -> Self {
        Self {
            name: self.name.clone(),
            members,
            place: self.place.clone(),
            comment: String::new(),
            problem: self.problem.clone(),
            ..*self
        }
    }
}

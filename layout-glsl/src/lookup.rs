//! Finds what a Rust type is to be compared with.

use crate::rust::letters;
use crate::{Block, Shader, Struct, Type, Variable};
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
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
        let mut barren = HashSet::new();
        let all = self.blocks.iter().flat_map(|block| block.members.iter().map(move |member| Use { block, member }));
        all.filter(|found| holds(found.member, wanted, &mut barren)).collect()
    }

    /// Whether no block holds `wanted`, and a plain uniform does, or one in another file must.
    pub fn is_for_uniforms(&self, wanted: &Struct) -> bool {
        let mut barren = HashSet::new();
        let is_held = self.uniforms.iter().any(|uniform| holds(uniform, wanted, &mut barren));
        (is_held || has_handle(wanted)) && self.uses(wanted).is_empty()
    }
}

fn has_handle(outer: &Struct) -> bool {
    outer.members.iter().any(|member| match &member.ty {
        Type::Struct(inner) => has_handle(inner),
        other => matches!(other, Type::Opaque(_)),
    })
}

/// `barren` are the structs that are known not to hold it.
fn holds(variable: &Variable, wanted: &Struct, barren: &mut HashSet<*const Struct>) -> bool {
    let Type::Struct(inner) = &variable.ty else { return false };
    let pointer = Arc::as_ptr(inner);
    let found = std::ptr::eq(pointer, wanted)
        || (!barren.contains(&pointer) && inner.members.iter().any(|member| holds(member, wanted, barren)));
    if !found {
        barren.insert(pointer);
    }
    found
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

    /// The struct that is all there is in the block, if a type with these fields stands for that, and the member.
    pub fn only_struct_for(&self, fields: &[&str]) -> Option<(&Struct, &Variable)> {
        let [only @ Variable { ty: Type::Struct(inner), offset: None | Some(0), .. }] = &self.members[..] else {
            return None;
        };
        let is_outer = matches!(fields, [field] if letters(field) == letters(&only.name));
        let is_inner =
            fields.iter().any(|field| inner.members.iter().any(|member| letters(&member.name) == letters(field)));
        (only.lengths.is_empty() && is_inner && !is_outer).then_some((inner, only))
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

    /// A number that stands for its members' names and types. It is odd, and below 2^63.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for member in &self.members {
            let inner = if let Type::Struct(inner) = &member.ty { inner.fingerprint() } else { 0 };
            (&member.name, member.type_name(), inner).hash(&mut hasher);
        }
        hasher.finish() >> 1 | 1
    }
}

//! Pairs a struct's fields with a shader's declarations by name, in const evaluation.
//!
//! A field gets the declaration of exactly its name. The other fields then take, in order, the free declarations whose
//! names differ from theirs only in case and underscores. `verify::names::pair` is the same rule at run time, where it
//! can sort. The test `layout::tables` holds the two to the same answers.

use super::variable::Declared;
use crate::verify::rules::names::{alike, compare, is_exact};

/// The limit that `layout-glsl` puts on the members of one shader.
const MAX_MEMBERS: usize = 250_000;

/// Tracks which declarations have a field. Call `reserve` for every field, and then `pair` for each.
pub struct Pairing<'a> {
    members: &'a [Declared],
    /// One bit for each member. Const evaluation cannot allocate, so the size is fixed.
    taken: [u64; MAX_MEMBERS.div_ceil(64)],
}

impl<'a> Pairing<'a> {
    /// `members` must be sorted by `names::compare`, for the binary search that keeps a large struct fast.
    pub const fn new(members: &'a [Declared]) -> Self {
        Self { members, taken: [0; MAX_MEMBERS.div_ceil(64)] }
    }

    /// Takes the member of exactly this name, if there is one, so that no other field gets it. Returns its index.
    pub const fn reserve(&mut self, name: &str) -> Option<usize> {
        match self.find(name) {
            Some(index) if is_exact(self.members[index].name, name) => Some(self.take(index)),
            _ => None,
        }
    }

    /// Takes the member that the field `name` pairs with, and returns its index.
    pub const fn pair(&mut self, name: &str) -> Option<usize> {
        let Some(index) = self.find(name) else { return None };
        Some(self.take(index))
    }

    pub(super) const fn is_taken(&self, index: usize) -> bool {
        self.taken[index / 64] >> (index % 64) & 1 == 1
    }

    const fn take(&mut self, index: usize) -> usize {
        self.taken[index / 64] |= 1 << (index % 64);
        index
    }

    /// The index of the member of exactly this name, or else of the first free one that is named alike.
    const fn find(&self, name: &str) -> Option<usize> {
        let members = self.members;
        let mut index = lower_bound(members, name);
        let mut first_free = None;
        while index < members.len() {
            if is_exact(members[index].name, name) {
                return Some(index);
            }
            if !alike(members[index].name, name) {
                break;
            }
            if first_free.is_none() && !self.is_taken(index) {
                first_free = Some(index);
            }
            index += 1;
        }
        first_free
    }
}

/// The index of the first member that does not sort before `name`.
const fn lower_bound(members: &[Declared], name: &str) -> usize {
    let mut low = 0;
    let mut high = members.len();
    while low < high {
        let middle = (low + high) / 2;
        if compare(members[middle].name, name).is_lt() {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

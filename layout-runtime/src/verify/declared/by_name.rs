//! Plain uniforms, and blocks that a `ReflectedBuffer` fills: names and types count, and order does not.
//!
//! The declarations come sorted by `names::compare`, so that a field finds its own without a look at each.

use super::finding::{Coverage, Finding, Path};
use super::variable::{Declared, Element, Holder};
use super::{Shapes, Subject};
use crate::layout::block::rules::same_len;
use crate::layout::block::shape::{Kind, Shape, Slot};
use crate::verify::rules::names::{alike, compare, is_exact};

#[derive(Clone, Copy)]
enum Members {
    /// A field that the file lacks may be for another stage.
    Uniforms(Coverage),
    Block,
}

impl Members {
    const fn holder(self) -> Holder {
        match self {
            Self::Uniforms(_) => Holder::Uniforms,
            Self::Block => Holder::Block,
        }
    }
}

/// The reader's limit on the members of one shader.
const MOST_MEMBERS: usize = 250_000;

/// Which members have a field, a bit for each.
struct Paired([u64; MOST_MEMBERS.div_ceil(64)]);

impl Paired {
    const NONE: Self = Self([0; MOST_MEMBERS.div_ceil(64)]);

    const fn contains(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    const fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }
}

impl Finding {
    /// Compares with the plain uniforms, or with a struct that only those hold.
    pub const fn uniforms(&mut self, shapes: Shapes, subject: &Subject, coverage: Coverage) {
        let Some(shape) = self.comparable(shapes.either()) else { return };
        let paired = self.named(Members::Uniforms(coverage), None, shape.slots(), subject);
        if matches!((paired, coverage), (Some(0), Coverage::Partial)) {
            self.nothing_shared(shape.slots().len(), subject);
        }
    }

    /// Compares with a block whose offsets the driver chooses.
    pub const fn reflected_block(&mut self, shapes: Shapes, block: &Subject) {
        let Some(shape) = shapes.either() else { return };
        match block.unwrapped(shape) {
            Some(inner) => self.reflected_struct(shapes, &inner),
            None => self.reflected_struct(shapes, block),
        }
    }

    /// Compares with a struct in such a block.
    pub const fn reflected_struct(&mut self, shapes: Shapes, subject: &Subject) {
        let Some(shape) = self.comparable(shapes.either()) else { return };
        self.named(Members::Block, None, shape.slots(), subject);
    }

    /// How many members have a field, or `None` after a difference.
    const fn named(
        &mut self,
        kind: Members,
        outer: Option<&Path<'_>>,
        slots: &[Slot],
        subject: &Subject,
    ) -> Option<usize> {
        let members = subject.members;
        let mut paired = Paired::NONE;
        let reserved = named_exactly(members, slots);
        let mut count = 0;
        // The first field that has no member.
        let mut stray = None;
        let mut field = 0;
        while field < slots.len() {
            let path = Path::new(outer, slots[field].rust_name, field);
            match partner(members, slots[field].name, &paired, &reserved) {
                Some(index) if !self.fits(kind, &path, slots[field].shape, &members[index]) => return None,
                Some(index) => {
                    paired.insert(index);
                    count += 1;
                }
                None if stray.is_none() => stray = Some(path),
                None => {}
            }
            field += 1;
        }

        let mut index = 0;
        while index < members.len() && (paired.contains(index) || !needs_field(kind, &members[index])) {
            index += 1;
        }
        match (index < members.len(), &stray, kind) {
            (true, Some(stray), _) => self.other_name(stray, &members[index]),
            (true, None, _) => {
                self.no_field(&Path::new(outer, members[index].name, slots.len()), &members[index], kind.holder());
            }
            (false, Some(stray), Members::Block) => self.no_member(stray, subject),
            (false, ..) => return Some(count),
        }
        if matches!(kind, Members::Uniforms(_)) {
            self.message.push(", or write `shader(.., partial)` if other code sets it", &[]);
        }
        None
    }

    const fn fits(&mut self, kind: Members, path: &Path<'_>, whole: &Shape, member: &Declared) -> bool {
        let mut shape = whole.bare();
        let mut lengths = member.lengths;
        while let (Kind::Array { element, len }, [first, rest @ ..]) = (shape.kind, lengths) {
            // An array of samplers may leave its length to be set by its use.
            if first.is_some() && !same_len(len, *first) {
                break;
            }
            shape = element.bare();
            lengths = rest;
        }
        match (shape.kind, shape.value_type(), member.element, lengths) {
            (Kind::Struct(fields), _, Element::Struct(inner), []) => {
                self.named(kind, Some(path), fields.slots, &Subject::inside(inner)).is_some()
            }
            (_, Some(ty), _, []) if member.takes(ty, kind.holder()) => true,
            _ => {
                self.other_type(path, whole, member, kind.holder());
                false
            }
        }
    }
}

const fn needs_field(kind: Members, member: &Declared) -> bool {
    match kind {
        Members::Block => true,
        Members::Uniforms(Coverage::Whole) => member.has_values(),
        Members::Uniforms(Coverage::Partial) => false,
    }
}

/// The members that have a field of exactly their name, which no other field can take.
const fn named_exactly(members: &[Declared], mut slots: &[Slot]) -> Paired {
    let mut reserved = Paired::NONE;
    while let [slot, rest @ ..] = slots {
        match partner(members, slot.name, &Paired::NONE, &Paired::NONE) {
            Some(index) if is_exact(members[index].name, slot.name) => reserved.insert(index),
            _ => {}
        }
        slots = rest;
    }
    reserved
}

/// The member of exactly this name, or else the first free one that is named alike.
const fn partner(members: &[Declared], name: &str, paired: &Paired, reserved: &Paired) -> Option<usize> {
    let mut index = first_not_before(members, name);
    let mut loose = None;
    while index < members.len() && alike(members[index].name, name) {
        if is_exact(members[index].name, name) {
            return Some(index);
        }
        if loose.is_none() && !paired.contains(index) && !reserved.contains(index) {
            loose = Some(index);
        }
        index += 1;
    }
    loose
}

const fn first_not_before(members: &[Declared], name: &str) -> usize {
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

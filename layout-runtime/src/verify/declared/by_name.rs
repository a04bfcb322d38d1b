//! Plain uniforms, and blocks that a `ReflectedBuffer` fills: names and types count, and order does not.

use super::finding::{Coverage, Finding, Path};
use super::pairing::Pairing;
use super::variable::{Declared, Element, Holder};
use super::{Shapes, Subject};
use crate::layout::block::rules::same_len;
use crate::layout::block::shape::{Kind, Shape, Slot};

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
        let mut pairing = Pairing::new(members);
        let mut remaining = slots;
        while let [slot, rest @ ..] = remaining {
            pairing.reserve(slot.name);
            remaining = rest;
        }
        let mut count = 0;
        // The first field that has no member.
        let mut stray = None;
        let mut field = 0;
        while field < slots.len() {
            let path = Path::new(outer, slots[field].rust_name, field);
            match pairing.pair(slots[field].name) {
                Some(index) if !self.fits(kind, &path, slots[field].shape, &members[index]) => return None,
                Some(_) => count += 1,
                None if stray.is_none() => stray = Some(path),
                None => {}
            }
            field += 1;
        }

        let mut index = 0;
        while index < members.len() && (pairing.is_taken(index) || !needs_field(kind, &members[index])) {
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

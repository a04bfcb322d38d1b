//! Plain uniforms, and blocks that a `ReflectedBuffer` fills: names and types count, and order does not.

use super::finding::{Coverage, Finding, Path};
use super::{Declared, Element, find, same_len, stand_together};
use crate::layout::Majority;
use crate::layout::block::shape::{Kind, Shape, Slot};

#[derive(Clone, Copy)]
enum Members {
    /// A field that the file lacks may be for another stage.
    Uniforms(Coverage),
    Block,
}

impl Finding {
    /// Compares with the plain uniforms, which `subject` names.
    pub const fn uniforms(&mut self, shape: &Shape, subject: &str, uniforms: &'static [Declared], coverage: Coverage) {
        if self.exists() || shape.reported {
            return;
        }
        let paired = self.named(Members::Uniforms(coverage), None, shape.slots(), subject, uniforms);
        if matches!((paired, coverage), (Some(0), Coverage::Partial)) {
            self.nothing_shared(shape.slots().len(), subject);
        }
    }

    /// Compares with the block or struct `subject`, whose offsets the driver chooses.
    pub const fn reflected(&mut self, shape: &Shape, subject: &str, members: &'static [Declared]) {
        if !self.exists() && !shape.reported {
            self.named(Members::Block, None, shape.slots(), subject, members);
        }
    }

    /// How many members have a field, or `None` after a difference.
    const fn named(
        &mut self,
        kind: Members,
        outer: Option<&Path<'_>>,
        slots: &[Slot],
        subject: &str,
        members: &'static [Declared],
    ) -> Option<usize> {
        let mut stray = 0;
        // The same index is tried first, which keeps the usual case within the compiler's patience.
        while stray < slots.len()
            && (stand_together(slots, members, stray) || find(members, slots[stray].name).is_some())
        {
            stray += 1;
        }
        let mut paired = 0;
        let mut index = 0;
        while index < members.len() {
            let member = &members[index];
            let mut field = if stand_together(slots, members, index) { index } else { 0 };
            while field < slots.len() && !member.answers_to(slots[field].name, members) {
                field += 1;
            }
            index += 1;
            if field < slots.len() {
                let path = Path::new(outer, slots[field].rust_name, field);
                if !self.fits(kind, &path, slots[field].shape, member) {
                    return None;
                }
                paired += 1;
                continue;
            }
            let more = match kind {
                Members::Uniforms(Coverage::Whole) if member.has_values() => ", or say `partial` if other code sets it",
                Members::Uniforms(_) => continue,
                Members::Block => "",
            };
            if stray < slots.len() {
                self.other_name(&Path::new(outer, slots[stray].rust_name, stray), member);
                if self.exists() {
                    self.message.push(more, &[]);
                }
            } else {
                self.no_field(&Path::new(outer, member.name, slots.len()), member, more);
            }
            return None;
        }
        if stray < slots.len() && matches!(kind, Members::Block) {
            self.no_member(&Path::new(outer, slots[stray].rust_name, stray), subject);
            return None;
        }
        Some(paired)
    }

    const fn fits(&mut self, kind: Members, path: &Path<'_>, whole: &Shape, member: &Declared) -> bool {
        let mut shape = whole.peeled(Majority::ColumnMajor).0;
        let mut lengths = member.lengths;
        while let (Kind::Array { element, len }, [first, rest @ ..]) = (shape.kind, lengths) {
            // A plain uniform's open length is set by its use.
            if first.is_some() && !same_len(len, *first) {
                break;
            }
            (shape, lengths) = (element.peeled(Majority::ColumnMajor).0, rest);
        }
        match (shape.kind, shape.value_type(), member.element, lengths, kind) {
            (Kind::Struct(inner), _, Element::Struct(members, fingerprint), [], _) => {
                let by_name_too = matches!(kind, Members::Uniforms(_)) && shape.compared_with == fingerprint + 1;
                let path = Path { reports_itself: shape.compared_with == fingerprint || by_name_too, ..*path };
                self.named(kind, Some(&path), inner.slots, "the shader's struct", members).is_some()
            }
            (_, Some(ty), Element::Glsl(glsl), [], Members::Block) if glsl.takes_in_block(ty) => true,
            (_, Some(ty), Element::Glsl(glsl), [], Members::Uniforms(_)) if glsl.takes_as_uniform(ty) => true,
            _ => {
                self.other_type(path, whole, member);
                false
            }
        }
    }
}
